# A language model made these translations, and nobody has reviewed them.
texts:
  - en: JCM Thailand, example portfolio
    th: ตัวอย่างกลุ่มโครงการ JCM ประเทศไทย
    ja: JCM タイ プロジェクト例集
  - en: Every project, organisation and figure on this site is invented.
    th: โครงการ องค์กร และตัวเลขทั้งหมดในเว็บไซต์นี้เป็นเรื่องสมมติ
    ja: このサイトのプロジェクト、組織、数値はすべて架空のものです。
  - en: Continuously, totalled each month
    th: วัดต่อเนื่อง รวมยอดทุกเดือน
    ja: 連続計測、毎月集計
  - en: Plant manager
    th: ผู้จัดการโรงงาน
    ja: 工場長
  - en: Approves the monitoring report and answers the third-party entity.
    th: อนุมัติรายงานการติดตามผล และตอบข้อซักถามของผู้ตรวจประเมินโครงการ
    ja: モニタリング報告書を承認し、第三者機関に回答する。
  - en: Collects the readings, checks them each month, and keeps the meters calibrated.
    th: รวบรวมค่าที่อ่านได้ ตรวจสอบทุกเดือน และดูแลให้มิเตอร์ได้รับการสอบเทียบ
    ja: 計測値を収集して毎月確認し、計測器の校正を維持する。
  - en: Coordinator in Japan
    th: ผู้ประสานงานในญี่ปุ่น
    ja: 日本側の調整担当者
  - en: Compiles the report, and keeps the records for two years after the last credits are issued.
    th: จัดทำรายงาน และเก็บรักษาบันทึกไว้สองปีหลังการออกเครดิตครั้งสุดท้าย
    ja: 報告書を取りまとめ、最後のクレジット発行から2年間記録を保管する。
  - en: Utilities engineer
    th: วิศวกรระบบสาธารณูปโภค
    ja: ユーティリティ技術者
  - en: Invented grid factor at validation
    th: ค่าการปล่อยของระบบสายส่งที่สมมติขึ้น ณ การตรวจสอบความใช้ได้
    ja: 妥当性確認時の架空の系統排出係数
  - en: Acceptance test
    th: การทดสอบเพื่อตรวจรับ
    ja: 受入試験
  - en: Efficient centrifugal chillers
    th: เครื่องทำน้ำเย็นแบบแรงเหวี่ยงประสิทธิภาพสูง
    ja: 高効率ターボ冷凍機
  - en: Each chiller is centrifugal, and cools no more than 1,500 tons of refrigeration.
    th: เครื่องทำน้ำเย็นแต่ละเครื่องเป็นแบบแรงเหวี่ยง และมีขนาดไม่เกิน 1,500 ตันความเย็น
    ja: 各冷凍機はターボ式で、冷凍能力は1,500冷凍トン以下である。
  - en: Cooling capacity
    th: ขนาดทำความเย็น
    ja: 冷凍能力
  - en: The refrigerant of the chillers that were replaced is recovered.
    th: มีการเก็บกู้สารทำความเย็นจากเครื่องทำน้ำเย็นที่ถูกเปลี่ยน
    ja: 更新された冷凍機の冷媒は回収されている。
  - en: Solar power on factory roofs
    th: ไฟฟ้าพลังงานแสงอาทิตย์บนหลังคาโรงงาน
    ja: 工場の屋根置き太陽光発電
  - en: The panels are newly installed, and feed the factory's own network.
    th: แผงติดตั้งใหม่ และจ่ายไฟเข้าระบบของโรงงานเอง
    ja: パネルは新設で、工場内の配電網に給電する。
  - en: The panels hold certificates of design and safety.
    th: แผงมีใบรับรองด้านการออกแบบและความปลอดภัย
    ja: パネルは設計と安全性の認証を受けている。
