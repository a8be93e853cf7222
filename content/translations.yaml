# A language model made these translations, and nobody has reviewed them.
texts:
  - en: JCM Thailand, example portfolio
    th: ตัวอย่างกลุ่มโครงการ JCM ประเทศไทย
    ja: JCM タイ プロジェクト例集
  - en: Every project, organisation and figure on this site is invented.
    th: โครงการ องค์กร และตัวเลขทั้งหมดในเว็บไซต์นี้เป็นเรื่องสมมติ
    ja: このサイトのプロジェクト、組織、数値はすべて架空のものです。
