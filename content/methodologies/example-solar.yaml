# Invented: this stands in for an approved methodology, and nothing in it comes from one.
include: [pattern-solar]
code: EX_SOLAR
version: "01.0"
title: Solar power on factory roofs
invented: yes

constants:
  EF_RE: {value: 0.35}

criteria:
  1:
    about: The panels are newly installed, and feed the factory's own network.
  2:
    about: The panels hold certificates of design and safety.
