title: JCM Thailand, example portfolio
base_url: https://example.org/jcm/
footer: Every project, organisation and figure on this site is invented.
languages: [en, th, ja]
