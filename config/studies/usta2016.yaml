# Usta (2016) from its published inputs: margins of section 4.3, tau of Table 4.2, and frequencies
# of Tables 4.5 and 4.6. Usta's claims average 3,045, but this lognormal only 2,143, so these
# premiums are about 30% too low for them.
model: pure_premium
title: Turkish motor liability, as in Usta (2016)
unit: TRY
parameters:
  size: {family: lognormal, parameters: [6.885, 1.2531]}
  delay: {family: lognormal, parameters: [4.344, 0.9596]}
  copula: {family: clayton, tau: 0.1720}
frequency: 0.1147
discount_rate: 0.09
policy_count: 260000
classes:
  Truck: 0.174
  Pickup truck: 0.13
  Minibus: 0.103
  Bus, 18-30 seats: 0.18
  Bus, over 30 seats: 0.287
  Private vehicle: 0.094
  Commercial vehicle: 0.27
