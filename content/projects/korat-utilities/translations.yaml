# A language model made these translations, and nobody has reviewed them.
texts:
  - en: Compressors and chillers at an assembly plant in Korat
    th: เครื่องอัดอากาศและเครื่องทำน้ำเย็นในโรงงานประกอบที่โคราช
    ja: コラートの組立工場における空気圧縮機と冷凍機
  - en: A class 1 meter on each machine's feeder
    th: มิเตอร์คลาส 1 ที่สายป้อนของแต่ละเครื่อง
    ja: 各機の給電線に設けたクラス1の電力量計
  - en: One logger stores all four meters, and the utilities engineer checks it each month.
    th: เครื่องบันทึกข้อมูลเครื่องเดียวเก็บค่าของมิเตอร์ทั้งสี่ และวิศวกรระบบสาธารณูปโภคตรวจสอบทุกเดือน
    ja: 1台のロガーが4台の計測器を記録し、ユーティリティ技術者が毎月確認する。
  - en: Continuously, logged each hour
    th: วัดต่อเนื่อง บันทึกทุกชั่วโมง
    ja: 連続計測、1時間ごとに記録
  - en: The utilities team took over the monitoring from the contractor.
    th: ทีมระบบสาธารณูปโภครับงานติดตามผลต่อจากผู้รับเหมา
    ja: ユーティリティ部門が請負業者からモニタリングを引き継いだ。
  - en: Both are two-stage, fixed-speed, oil-free machines that supply the assembly lines.
    th: ทั้งสองเครื่องเป็นแบบสองขั้น ความเร็วคงที่ ไร้น้ำมัน และจ่ายลมให้สายการประกอบ
    ja: 2台とも2段圧縮、定速、オイルフリーで、組立ラインに供給している。
  - en: The maker services each machine twice a year.
    th: ผู้ผลิตตรวจบำรุงแต่ละเครื่องปีละสองครั้ง
    ja: メーカーが各機を年2回点検する。
  - en: Both are centrifugal chillers of 600 tons.
    th: ทั้งสองเครื่องเป็นเครื่องทำน้ำเย็นแบบแรงเหวี่ยง ขนาด 600 ตัน
    ja: 2台とも600冷凍トンのターボ冷凍機である。
  - en: A licensed contractor recovered the refrigerant of the two old chillers.
    th: ผู้รับเหมาที่ได้รับอนุญาตเก็บกู้สารทำความเย็นจากเครื่องเก่าทั้งสองเครื่อง
    ja: 旧冷凍機2台の冷媒は、許可を受けた業者が回収した。
  - en: Base-load compressor
    th: เครื่องอัดอากาศโหลดฐาน
    ja: ベースロード圧縮機
  - en: Day compressor
    th: เครื่องอัดอากาศกะกลางวัน
    ja: 昼間用圧縮機
  - en: Lead chiller
    th: เครื่องทำน้ำเย็นหลัก
    ja: 先発冷凍機
  - en: Acceptance test; the reference COP is invented
    th: การทดสอบเพื่อตรวจรับ ส่วนค่า COP อ้างอิงเป็นค่าสมมติ
    ja: 受入試験。リファレンスCOPは架空の値
  - en: Lag chiller
    th: เครื่องทำน้ำเย็นรอง
    ja: 後発冷凍機
  - en: Nakhon Ratchasima (นครราชสีมา), Thailand
    th: จังหวัดนครราชสีมา ประเทศไทย
    ja: タイ ナコンラチャシマ県
