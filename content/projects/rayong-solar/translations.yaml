# A language model made these translations, and nobody has reviewed them.
texts:
  - en: Solar power on the roofs of a parts factory in Rayong
    th: ไฟฟ้าพลังงานแสงอาทิตย์บนหลังคาโรงงานชิ้นส่วนที่ระยอง
    ja: ラヨーンの部品工場における屋根置き太陽光発電
  - en: Press shop roof
    th: หลังคาโรงปั๊มขึ้นรูป
    ja: プレス棟の屋根
  - en: Handover record
    th: บันทึกการส่งมอบ
    ja: 引渡記録
  - en: Warehouse roof
    th: หลังคาคลังสินค้า
    ja: 倉庫の屋根
  - en: A class 1 meter at each system's connection
    th: มิเตอร์คลาส 1 ที่จุดเชื่อมต่อของแต่ละระบบ
    ja: 各システムの接続点に設けたクラス1の電力量計
  - en: The utilities engineer reads each meter at the month's end, and compares it with the inverters.
    th: วิศวกรระบบสาธารณูปโภคอ่านมิเตอร์แต่ละตัวเมื่อสิ้นเดือน และเปรียบเทียบกับอินเวอร์เตอร์
    ja: ユーティリティ技術者が月末に各計測器を読み取り、パワーコンディショナーの値と照合する。
  - en: Both systems are new, and feed the factory's own switchboard.
    th: ทั้งสองระบบติดตั้งใหม่ และจ่ายไฟเข้าแผงสวิตช์ของโรงงาน
    ja: 2つのシステムはいずれも新設で、工場の配電盤に給電する。
  - en: The panels' maker supplied both certificates.
    th: ผู้ผลิตแผงได้มอบใบรับรองทั้งสองฉบับ
    ja: パネルのメーカーが両方の証明書を提出した。
  - en: Rayong (ระยอง), Thailand
    th: จังหวัดระยอง ประเทศไทย
    ja: タイ ラヨーン県
