# Usual English, Turkish and Spanish names of lines, by Solvency II segment. Case, accents,
# punctuation, the order of words and the words under `filler` do not count. A part in brackets is
# passed over only if it is `neutral` or names the same segment. A study overrides any of this with
# `lines: {name: {segment: ...}}`. Names that span segments are left out, such as Colombia's Manejo
# (fidelity: suretyship or financial loss) and Minas y petróleos (property, marine and liability).
filler: [insurance, business, sigortasi, sigortalari, sigorta, seguro, seguros, ramo,
         and, of, to, the, ve, de, del, a, al, y, e, en, los, las, la]
neutral: [net, gross, direct, proportional, total, commercial, personal, retail, private, corporate,
          industrial, domestic, brüt, direkt, toplam, ticari, bireysel, neto, bruto, directo,
          eur, try, tl, usd, gbp, thousand, million, bin, "000", m, k]
segments:
  motor_liability:
    [motor liability, motor vehicle liability, motor third party liability, motor third party,
     motor tpl, mtpl, motor mtpl, kara araçları trafik,
     auto liability, automobile liability, ppauto, comauto,
     private passenger auto, commercial auto, kara araçları sorumluluk, trafik, zorunlu trafik,
     ihtiyari mali mesuliyet, automóviles responsabilidad civil, responsabilidad civil automóviles,
     responsabilidad civil autos,
     automóviles rc, rc automóviles, autos rc, rc autos, seguro obligatorio de automóviles, soa, soat,
     soap, responsabilidad civil vehículos, responsabilidad civil vehículos automóviles,
     seguro obligatorio de accidentes de tránsito]
  other_motor:
    [other motor, motor other, motor own damage, motor hull, motor, auto, automobile, casco,
     auto physical damage, land vehicle, land vehicles, kara araçları, kasko, automóvil,
     automóviles, autos, automóviles otras garantías, vehículos terrestres,
     autos otras garantías, otras garantías automóvil, otros seguros de vehículos, autos daños propios,
     automóviles daños propios, automotores, vehículos, vehículos motorizados]
  marine_aviation_transport:
    [marine aviation transport, mat, marine, aviation, transport, cargo, hull, nakliyat,
     hava araçları, su araçları, raylı araçlar, hava araçları sorumluluk, su araçları sorumluluk,
     transporte, transportes, marítimo, aviación, vehículos marítimos, cascos, mercancías,
     marítimo aviación transporte, navegación, navegación y casco, casco marítimo, cascos marítimos,
     marítimo y transportes, transporte de mercancías, mercancías transportadas, aeronaves,
     aeronavegación, embarcaciones, vehículos aéreos, vehículos ferroviarios]
  fire:
    [fire, property, fire and property, fire and other damage to property, property damage,
     fire and natural disasters, home, household, homeowners, engineering, yangın, konut,
     yangın ve doğal afetler, genel zararlar, mühendislik, incendio, incendios, hogar,
     incendio y líneas aliadas, incendios y elementos naturales, incendio y otros daños,
     otros daños a los bienes, multirriesgo, multirriesgos, multirriesgo hogar,
     multirriesgo comercio, multirriesgo comunidades, multirriesgo industrial, multirriesgos hogar,
     multirriesgos comercio, multirriesgos comunidades, multirriesgos industriales, combinado familiar,
     integral de comercio, incendio y terremoto, incendio y aliados, terremoto, sismo, earthquake, deprem,
     sustracción, robo, robo y asalto, hurto, theft, hırsızlık, vidrios, cristales, corriente débil,
     equipo electrónico, equipos electrónicos, montaje y rotura de maquinaria, rotura de maquinaria,
     avería de maquinaria, todo riesgo contratista, todo riesgo construcción, ingeniería, ramos técnicos,
     daños a los bienes]
  general_liability:
    [general liability, liability, third party liability, other liability, product liability,
     professional liability, medical malpractice, othliab, prodliab, medmal, genel sorumluluk,
     sorumluluk, responsabilidad civil, responsabilidad civil general, rc general, rc,
     responsabilidad civil profesional, rc profesional, responsabilidad civil extracontractual]
  credit_suretyship:
    [credit and suretyship, credit, suretyship, surety, kredi, kefalet, emniyeti suistimal,
     kredi ve kefalet, crédito, caución, crédito y caución, cumplimiento, fianza, fianzas, cauciones,
     crédito comercial, crédito a la exportación, crédito interno]
  legal_expenses: [legal expenses, legal protection, legal, hukuksal koruma, defensa jurídica,
                   protección jurídica]
  assistance: [assistance, travel assistance, destek, asistencia, asistencia en viaje, asistencia al viajero]
  miscellaneous:
    [miscellaneous, misc, miscellaneous financial loss, financial loss, finansal kayıplar,
     pérdidas pecuniarias, pérdidas pecuniarias diversas, diversos, decesos, lucro cesante,
     pérdida de beneficios, desempleo]
  np_casualty:
    [np casualty, non-proportional casualty, non-proportional casualty reinsurance,
     reaseguro no proporcional de responsabilidad civil]
  np_marine:
    [np marine, non-proportional marine, non-proportional marine aviation transport reinsurance,
     reaseguro no proporcional marítimo]
  np_property:
    [np property, non-proportional property, non-proportional property reinsurance,
     reaseguro no proporcional de daños]
  medical_expense:
    [medical expense, medical expenses, medical, health, sickness, health and sickness, sağlık,
     hastalık, hastalık-sağlık, salud, asistencia sanitaria, gastos médicos,
     gastos médicos mayores, asistencia médica]
  income_protection:
    [income protection, accident, accidents, personal accident, disability, kaza, ferdi kaza,
     accidentes, accidentes personales, enfermedad, protección de ingresos]
  workers_compensation:
    [workers compensation, "workers' compensation", workers comp, wkcomp, iş kazası,
     accidentes laborales, accidentes de trabajo, riesgos del trabajo,
     seguro obligatorio de riesgos del trabajo, srt, riesgos laborales, riesgos profesionales]
  np_health:
    [np health, non-proportional health, non-proportional health reinsurance,
     reaseguro no proporcional de enfermedad]
