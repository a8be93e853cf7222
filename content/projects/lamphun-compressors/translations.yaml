# A language model made these translations, and nobody has reviewed them.
texts:
  - en: Team leader
    th: หัวหน้าทีม
    ja: チームリーダー
  - en: Technical reviewer
    th: ผู้ทบทวนทางเทคนิค
    ja: テクニカルレビュアー
  - en: The Lamphun plant
    th: โรงงานลำพูน
    ja: ランプーン工場
  - en: Both compressors match their specifications and meet the two criteria.
    th: เครื่องอัดอากาศทั้งสองเครื่องตรงตามข้อกำหนดเฉพาะ และผ่านเกณฑ์ทั้งสองข้อ
    ja: 圧縮機は2台とも仕様どおりで、2つの要件を満たしている。
  - en: The compressors run as the project design describes.
    th: เครื่องอัดอากาศทำงานตามที่ระบุในเอกสารข้อเสนอโครงการ
    ja: 圧縮機はプロジェクト設計どおりに運転されている。
  - en: Both meters were in calibration throughout.
    th: มิเตอร์ทั้งสองตัวอยู่ในอายุการสอบเทียบตลอดช่วงเวลา
    ja: 計測器は2台とも全期間を通じて校正の有効期間内であった。
  - en: The monthly totals agree with the loggers.
    th: ยอดรายเดือนตรงกับเครื่องบันทึกข้อมูล
    ja: 月ごとの合計はロガーと一致している。
  - en: The project is registered under no other scheme.
    th: โครงการไม่ได้ขึ้นทะเบียนภายใต้กลไกอื่น
    ja: 本プロジェクトは他の制度に登録されていない。
  - en: None.
    th: ไม่มี
    ja: なし。
  - en: The laboratory had no free date before September. The meter was then found well within its class, and we accept
      the deduction of 1%.
    th: ห้องปฏิบัติการไม่มีวันว่างก่อนเดือนกันยายน เมื่อสอบเทียบแล้วพบว่ามิเตอร์อยู่ในเกณฑ์ของคลาส และเรายอมรับการหัก
      1%
    ja: 校正機関に9月より前の空きがなかった。その後の校正で計測器は精度等級に十分収まっており、1%の控除を受け入れる。
  - en: Energy specialist
    th: ผู้เชี่ยวชาญด้านพลังงาน
    ja: エネルギー専門家
  - en: All three compressors and their meters were seen.
    th: ได้ตรวจดูเครื่องอัดอากาศทั้งสามเครื่องและมิเตอร์แล้ว
    ja: 3台の圧縮機とその計測器をすべて確認した。
  - en: In our opinion the monitoring report states the period's emission reductions fairly, and they were worked
      out as the methodology and the monitoring plan require.
    th: ตามความเห็นของเรา รายงานการติดตามผลแสดงปริมาณการลดก๊าซเรือนกระจกของช่วงเวลานี้อย่างถูกต้องตามควร และคำนวณตามที่ระเบียบวิธีและแผนการติดตามกำหนด
    ja: モニタリング報告書は当期間の排出削減量を適正に表示しており、その算定は方法論およびモニタリング計画に従っているものと認める。
  - en: The name plates of all three compressors match their specifications. Both criteria are met.
    th: แผ่นป้ายของเครื่องอัดอากาศทั้งสามเครื่องตรงตามข้อกำหนดเฉพาะ และผ่านเกณฑ์ทั้งสองข้อ
    ja: 3台の圧縮機の銘板はいずれも仕様と一致する。2つの要件を満たしている。
  - en: C1 and C2 ran throughout. C3 went into service on 18 March 2024, as its handover record shows.
    th: C1 และ C2 ทำงานตลอดช่วงเวลา ส่วน C3 เริ่มใช้งานเมื่อ 18 มีนาคม 2567 ตามบันทึกการส่งมอบ
    ja: C1とC2は全期間稼働した。C3は引渡記録のとおり2024年3月18日に稼働を開始した。
  - en: The meter of C1 was out of calibration from 11 May to 31 August. The report deducts 1% for that time.
    th: มิเตอร์ของ C1 พ้นอายุการสอบเทียบตั้งแต่ 11 พฤษภาคม ถึง 31 สิงหาคม รายงานหัก 1% สำหรับช่วงดังกล่าว
    ja: C1の計測器は5月11日から8月31日まで校正が切れていた。報告書はその期間について1%を控除している。
  - en: We compared every monthly total with the loggers and recalculated the result from the workbook.
    th: เราเปรียบเทียบยอดรายเดือนทุกยอดกับเครื่องบันทึกข้อมูล และคำนวณผลซ้ำจากสมุดงาน
    ja: すべての月の合計をロガーと照合し、ワークブックから結果を再計算した。
  - en: The participants confirmed in writing that the project is registered under no other scheme.
    th: ผู้พัฒนาโครงการยืนยันเป็นลายลักษณ์อักษรว่าโครงการไม่ได้ขึ้นทะเบียนภายใต้กลไกอื่น
    ja: プロジェクト参加者は、他の制度に登録していないことを書面で確認した。
  - en: C3 was added. It meets the criteria, and is monitored like the others.
    th: มีการเพิ่ม C3 ซึ่งผ่านเกณฑ์และได้รับการติดตามเช่นเดียวกับเครื่องอื่น
    ja: C3が追加された。要件を満たし、他の機器と同様にモニタリングされている。
  - en: The first report left out the lapse in the calibration of meter PM-101.
    th: รายงานฉบับแรกไม่ได้ระบุช่วงที่มิเตอร์ PM-101 พ้นอายุการสอบเทียบ
    ja: 最初の報告書には、計測器PM-101の校正切れが記載されていなかった。
  - en: The calibration record was completed, and the deduction now applies.
    th: ได้บันทึกการสอบเทียบให้ครบถ้วน และใช้การหักแล้ว
    ja: 校正記録を補完し、控除を適用した。
  - en: Explain why all three compressors used less in April.
    th: โปรดอธิบายเหตุที่เครื่องอัดอากาศทั้งสามเครื่องใช้ไฟฟ้าน้อยลงในเดือนเมษายน
    ja: 4月に3台とも使用量が少ない理由を説明されたい。
  - en: The plant closed for Songkran. The notes now say so.
    th: โรงงานหยุดช่วงสงกรานต์ และได้ระบุไว้ในหมายเหตุแล้ว
    ja: ソンクラーンで工場が休業した。注記にその旨を加えた。
  - en: Book each calibration at least two months before the last one runs out.
    th: ให้นัดสอบเทียบแต่ละครั้งอย่างน้อยสองเดือนก่อนครั้งก่อนหมดอายุ
    ja: 各校正は、前回の有効期限の2か月以上前に予約すること。
  - en: The maintenance calendar now holds a reminder.
    th: ได้ตั้งการเตือนไว้ในปฏิทินบำรุงรักษาแล้ว
    ja: 保全カレンダーに通知を設定した。
  - en: The monitoring report for 2024, and its workbook
    th: รายงานการติดตามผลปี 2567 และสมุดงานของรายงาน
    ja: 2024年のモニタリング報告書とそのワークブック
  - en: Oil-free air compressors at a wafer plant in Lamphun
    th: เครื่องอัดอากาศแบบไร้น้ำมันในโรงงานเวเฟอร์ที่ลำพูน
    ja: ランプーンのウェハー工場におけるオイルフリー空気圧縮機
  - en: A class 1 meter on each compressor's feeder
    th: มิเตอร์คลาส 1 ที่สายป้อนของเครื่องอัดอากาศแต่ละเครื่อง
    ja: 各圧縮機の給電線に設けたクラス1の電力量計
  - en: A logger stores each meter's total, and the utilities engineer checks it each month.
    th: เครื่องบันทึกข้อมูลเก็บยอดของแต่ละมิเตอร์ และวิศวกรระบบสาธารณูปโภคตรวจสอบทุกเดือน
    ja: ロガーが各計測器の合計を記録し、ユーティリティ技術者が毎月確認する。
  - en: All three are two-stage, fixed-speed, oil-free machines that supply the wafer lines.
    th: ทั้งสามเครื่องเป็นแบบสองขั้น ความเร็วคงที่ ไร้น้ำมัน และจ่ายลมให้สายการผลิตเวเฟอร์
    ja: 3台とも2段圧縮、定速、オイルフリーで、ウェハーラインに供給している。
  - en: The maker's agent services each machine twice a year under contract.
    th: ตัวแทนของผู้ผลิตตรวจบำรุงแต่ละเครื่องปีละสองครั้งตามสัญญา
    ja: メーカーの代理店が契約に基づき各機を年2回点検する。
  - en: Quotation
    th: ใบเสนอราคา
    ja: 見積書
  - en: Lamphun (ลำพูน), Thailand
    th: จังหวัดลำพูน ประเทศไทย
    ja: タイ ランプーン県
  - en: The verification report is added.
    th: เพิ่มรายงานการทวนสอบ
    ja: 検証報告書を追加した。
