title: Regulation 2015/35 as amended by Regulation (EU) 2019/981
based_on: "2015"
applies_from: 2020-01-01
provisions:
  - article: Annex II
    verified: law
    premium_sigma: {credit_suretyship: 0.19, legal_expenses: 0.083, assistance: 0.064}
  - article: Annex XIV
    verified: implementations
    premium_sigma: {workers_compensation: 0.096}
