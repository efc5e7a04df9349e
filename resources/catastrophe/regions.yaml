# The regions of Annex XIII under the annexes' own codes, which are not all ISO codes, each with its
# other names. Natural catastrophe there is charged on sums insured, or not at all. The United
# Kingdom stays among them (EIOPA Q&A 2242). Turkish and Spanish names are model-made.
regions:
  AT: [Austria]
  BE: [Belgium]
  BG: [Bulgaria]
  CH: [Switzerland]
  CR: [HR, Croatia]
  CY: [Cyprus]
  CZ: [Czechia, Czech Republic]
  DE: [Germany, Almanya, Alemania]
  DK: [Denmark]
  EE: [Estonia]
  ES: [Spain, İspanya, España]
  FI: [Finland]
  FR: [France, Fransa, Francia]
  GU: [GP, Guadeloupe]
  HE: [GR, EL, Greece, Yunanistan, Grecia]
  HU: [Hungary]
  IE: [Ireland]
  IS: [Iceland]
  IT: [Italy, İtalya, Italia]
  LT: [Lithuania]
  LU: [Luxembourg]
  LV: [Latvia]
  MA: [MQ, Martinique]
  MT: [Malta]
  NL: [Netherlands]
  "NO": [Norway]
  PL: [Poland]
  PT: [Portugal]
  RE: [Réunion]
  RO: [Romania]
  SE: [Sweden]
  SI: [Slovenia]
  SK: [Slovakia]
  SM: [MF, Saint Martin]
  UK: [GB, United Kingdom]
# Annex IX: small states that lie in a zone of their neighbour.
within:
  - {names: [AD, Andorra], region: FR, zone: 9}
  - {names: [MC, Monaco], region: FR, zone: 6}
  - {names: [LI, Liechtenstein], region: CH, zone: 19}
  - {names: [San Marino], region: IT, zone: 48}
  - {names: [VA, Vatican], region: IT, zone: 1}
# Codes of the annexes that ISO 3166 gives to another country: [the annexes' meaning, ISO's].
not_iso:
  CR: [Croatia, Costa Rica]
  GU: [Guadeloupe, Guam]
  MA: [Martinique, Morocco]
  SM: [Saint Martin, San Marino]
# Other names of the regions 5 to 18, besides those in vocabulary/regions.yaml.
elsewhere: {TR: 5}
# Where a zone is the start of a postal code: the digits of a whole code (unverified), to restore the
# leading zeros that a spreadsheet drops. In CH, IE, NO and SE the codes are not postal ones.
postal_digits:
  {AT: 4, BE: 4, CY: 4, CZ: 5, DE: 5, DK: 4, ES: 5, FI: 5, FR: 5, HE: 5, IT: 5, NL: 4, PL: 5, PT: 4,
   SK: 5}
perils:
  windstorm: [storm, wind, fırtına, tormenta, tormenta de viento, viento]
  earthquake: [deprem, terremoto]
  flood: [sel, sel ve su baskını, inundación]
  hail: [dolu, granizo, pedrisco]
  subsidence: [çökme, hundimiento, subsidencia]
