# A language model made these translations, and nobody has reviewed them.
texts:
  - en: Weaving supervisor
    th: หัวหน้างานทอ
    ja: 製織監督者
  - en: Air jet looms at a weaving mill in Samut Sakhon
    th: เครื่องทอผ้าแบบแอร์เจ็ตในโรงทอที่สมุทรสาคร
    ja: サムットサーコーンの織布工場におけるエアジェット織機
  - en: The looms' length counters
    th: ตัวนับความยาวของเครื่องทอ
    ja: 織機の織長カウンター
  - en: The weaving supervisor records each counter, and compares the totals with the rolls inspected.
    th: หัวหน้างานทอบันทึกค่าตัวนับแต่ละตัว และเปรียบเทียบยอดกับม้วนผ้าที่ตรวจแล้ว
    ja: 製織監督者が各カウンターを記録し、合計を検反済みの反物と照合する。
  - en: Each shift, totalled each month
    th: ทุกกะ รวมยอดทุกเดือน
    ja: シフトごと、毎月集計
  - en: Ninety looms of 2006 gave way to looms with a shaped reed tunnel and nozzle pressure sensors.
    th: เครื่องทอปี 2549 จำนวน 90 เครื่องถูกแทนที่ด้วยเครื่องทอที่มีร่องฟันหวีขึ้นรูปและเซนเซอร์วัดความดันหัวฉีด
    ja: 2006年製の織機90台を、変形筬とノズル圧力センサを備えた織機に更新した。
  - en: The loom maker tested both types on the mill's own fabrics.
    th: ผู้ผลิตเครื่องทอทดสอบทั้งสองแบบกับผ้าของโรงทอเอง
    ja: 織機メーカーが両型式を当工場の生地で試験した。
  - en: The maker's performance curve
    th: กราฟสมรรถนะของผู้ผลิต
    ja: メーカーの性能曲線
  - en: Turbo compressor
    th: เครื่องอัดอากาศแบบเทอร์โบ
    ja: ターボ圧縮機
  - en: Old screw compressor
    th: เครื่องอัดอากาศแบบสกรูเครื่องเก่า
    ja: 旧スクリュー圧縮機
  - en: New turbo compressor
    th: เครื่องอัดอากาศแบบเทอร์โบเครื่องใหม่
    ja: 新ターボ圧縮機
  - en: The loom maker's tests
    th: การทดสอบของผู้ผลิตเครื่องทอ
    ja: 織機メーカーの試験
  - en: Production records
    th: บันทึกการผลิต
    ja: 生産記録
  - en: Samut Sakhon (สมุทรสาคร), Thailand
    th: จังหวัดสมุทรสาคร ประเทศไทย
    ja: タイ サムットサーコーン県
