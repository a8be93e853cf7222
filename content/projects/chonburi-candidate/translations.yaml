# A language model made these translations, and nobody has reviewed them.
texts:
  - en: Candidate compressors at a packaging plant in Chonburi
    th: เครื่องอัดอากาศที่อยู่ระหว่างพิจารณาสำหรับโรงงานบรรจุชิปที่ชลบุรี
    ja: チョンブリのパッケージング工場で検討中の空気圧縮機
  - en: Invented grid factor
    th: ค่าการปล่อยของระบบสายส่งที่สมมติขึ้น
    ja: 架空の系統排出係数
  - en: K2 is quoted with an inverter. We have asked the maker for a fixed-speed model.
    th: K2 เสนอราคามาพร้อมอินเวอร์เตอร์ เราได้ขอรุ่นความเร็วคงที่จากผู้ผลิตแล้ว
    ja: K2の見積はインバーター付きである。メーカーに定速機を依頼している。
  - en: Chonburi (ชลบุรี), Thailand
    th: จังหวัดชลบุรี ประเทศไทย
    ja: タイ チョンブリ県
