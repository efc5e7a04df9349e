title: Regulation 2015/35 as amended by Regulation (EU) 2026/269
based_on: "2020"
applies_from: 2027-01-30
provisions: []
