# Published figures of Hasgül, E. (2023), A Hybrid Approach in Constructing an Internal Solvency
# Model, PhD thesis, Middle East Technical University. Lines stand in the thesis's order, 1 to 6.
# Orders: Table 5.4. Coefficients: Figure 5.3 and Appendix A. Mean and deviation: Table 5.1.
lines:
  accident:
    {order: [1, 1, 1, 0, 0, 0], ar: [-0.401], ma: [-0.425], sma: [], mean: 0.53, sd: 0.08}
  fire:
    {order: [0, 0, 0, 0, 0, 0], ar: [], ma: [], sma: [], mean: 0.80, sd: 0.13}
  health:
    {order: [1, 1, 0, 0, 1, 1], ar: [-0.542], ma: [], sma: [-0.735], mean: 0.95, sd: 0.10}
  mtpl:
    {order: [1, 0, 0, 0, 0, 0], ar: [0.3615], ma: [], sma: [], mean: 1.17, sd: 0.18}
  land_vehicle:
    {order: [0, 1, 1, 0, 0, 0], ar: [], ma: [-0.637], sma: [], mean: 0.93, sd: 0.12}
  miscellaneous:
    {order: [0, 0, 0, 0, 0, 0], ar: [], ma: [], sma: [], mean: 0.78, sd: 0.12}

# Table 5.9, tree by tree. All edges of trees 3 to 5 are independent.
vine:
  - - {pair: [5, 1], given: [], family: clayton, rotation: 180, parameters: [0.53], tau: 0.21}
    - {pair: [1, 4], given: [], family: student, rotation: 0, parameters: [0.31, 2.0], tau: 0.20}
    - {pair: [4, 3], given: [], family: joe, rotation: 90, parameters: [1.4], tau: -0.20}
    - {pair: [2, 6], given: [], family: tll, rotation: 0, parameters: [], tau: 0.13}
    - {pair: [3, 6], given: [], family: joe, rotation: 180, parameters: [1.5], tau: 0.20}
  - - {pair: [5, 4], given: [1], family: indep, rotation: 0, parameters: [], tau: 0}
    - {pair: [1, 3], given: [4], family: indep, rotation: 0, parameters: [], tau: 0}
    - {pair: [4, 6], given: [3], family: joe, rotation: 270, parameters: [1.29], tau: -0.14}
    - {pair: [2, 3], given: [6], family: joe, rotation: 0, parameters: [1.22], tau: 0.11}
