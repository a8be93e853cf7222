# A language model made these translations, and nobody has reviewed them.
texts:
  - en: Displacement ventilation at a sensor plant in Ayutthaya
    th: การระบายอากาศแบบแทนที่ในโรงงานเซนเซอร์ที่พระนครศรีอยุธยา
    ja: アユタヤのセンサ工場における置換換気
  - en: The gas supplier's invented analysis
    th: ผลวิเคราะห์สมมติของผู้จัดหาก๊าซ
    ja: ガス供給者による架空の分析値
  - en: The building management system's meters
    th: มิเตอร์ของระบบบริหารจัดการอาคาร
    ja: ビル管理システムの計測器
  - en: The system exports each meter's running total, and the facility engineer checks it each month.
    th: ระบบส่งออกค่าสะสมของแต่ละมิเตอร์ และวิศวกรอาคารตรวจสอบทุกเดือน
    ja: システムが各計測器の積算値を出力し、設備技術者が毎月確認する。
  - en: Continuously, read each midnight
    th: วัดต่อเนื่อง อ่านค่าทุกเที่ยงคืน
    ja: 連続計測、毎日0時に読み取り
  - en: The gas meter of the power house
    th: มิเตอร์ก๊าซของโรงไฟฟ้า
    ja: 発電棟のガスメーター
  - en: The engine's operator reads it at the month's end.
    th: ผู้ควบคุมเครื่องยนต์อ่านค่าเมื่อสิ้นเดือน
    ja: エンジンの運転員が月末に読み取る。
  - en: The generator's output meter
    th: มิเตอร์วัดไฟฟ้าที่ผลิตได้ของเครื่องกำเนิดไฟฟ้า
    ja: 発電機の出力計
  - en: The units discharge at floor level in the plant's two cleanrooms.
    th: เครื่องจ่ายลมที่ระดับพื้นในห้องสะอาดทั้งสองห้องของโรงงาน
    ja: 各ユニットは工場の2つのクリーンルームで床面から給気する。
  - en: Each unit is one casing with its coil, filter and fan.
    th: แต่ละเครื่องมีคอยล์ แผ่นกรอง และพัดลมอยู่ในตัวเครื่องเดียวกัน
    ja: 各ユニットはコイル、フィルター、ファンを一つの筐体に収めている。
  - en: The wafer room is class 6 and the assembly room class 7.
    th: ห้องเวเฟอร์เป็นคลาส 6 และห้องประกอบเป็นคลาส 7
    ja: ウェハー室はクラス6、組立室はクラス7である。
  - en: The units have no heater and no humidifier.
    th: เครื่องไม่มีเครื่องทำความร้อนและเครื่องเพิ่มความชื้น
    ja: 各ユニットに加熱器と加湿器はない。
  - en: Facility engineer
    th: วิศวกรอาคาร
    ja: 設備技術者
  - en: Design document
    th: เอกสารการออกแบบ
    ja: 設計図書
  - en: A network fault made the logger record 0. The days on both sides were read.
    th: เครือข่ายขัดข้องทำให้เครื่องบันทึกข้อมูลบันทึกค่า 0 โดยวันก่อนและหลังยังอ่านค่าได้
    ja: ネットワーク障害によりロガーが0を記録した。前後の日は読み取れている。
  - en: Ayutthaya (พระนครศรีอยุธยา), Thailand
    th: จังหวัดพระนครศรีอยุธยา ประเทศไทย
    ja: タイ アユタヤ県
