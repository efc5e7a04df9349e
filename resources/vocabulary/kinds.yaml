# Usual Turkish and Spanish names of the kinds of holding and of counterparty. Case, accents and
# punctuation do not count. The lists are model-made.
names:
  other_government_bond:
    [diğer devlet tahvili, diğer devlet tahvilleri, otra deuda pública, otros bonos soberanos]
  covered_bond:
    [teminatlı tahvil, teminatlı menkul kıymet, ipotek teminatlı menkul kıymet,
     cédula hipotecaria, cédulas hipotecarias, cédulas, bono garantizado, bonos garantizados]
  bond:
    [tahvil, tahviller, özel sektör tahvili,
     özel sektör tahvilleri, şirket tahvili, şirket tahvilleri, finansman bonosu, bono, bonos,
     bono corporativo, bonos corporativos, obligación, obligaciones, renta fija, renta fija privada,
     deuda corporativa, pagaré, pagarés]
  defaulted_loan:
    [takipteki kredi, temerrütteki kredi, préstamo en mora, préstamos en mora, préstamo impagado]
  equity_type_1:
    [tip 1 hisse senedi, hisse senedi tip 1, acciones tipo 1, acciones de tipo 1, renta variable tipo 1,
     renta variable de tipo 1]
  equity_type_2:
    [tip 2 hisse senedi, hisse senedi tip 2, borsa dışı hisse senedi, acciones tipo 2,
     acciones de tipo 2, renta variable tipo 2, renta variable de tipo 2, acciones no cotizadas]
  strategic_type_1: [stratejik iştirak tip 1, participación estratégica tipo 1]
  strategic_type_2: [stratejik iştirak tip 2, participación estratégica tipo 2]
  long_term_type_1: [uzun vadeli hisse senedi tip 1, acciones a largo plazo tipo 1]
  long_term_type_2: [uzun vadeli hisse senedi tip 2, acciones a largo plazo tipo 2]
  infrastructure: [altyapı, infraestructura, infraestructuras]
  infrastructure_corporate: [altyapı şirketi, sociedad de infraestructuras]
  property:
    [gayrimenkul, gayrimenkuller, taşınmaz, taşınmazlar, inmueble, inmuebles,
     bienes inmuebles, bienes raíces, inversiones inmobiliarias]
  cash:
    [nakit, vadesiz mevduat, nakit ve nakit benzerleri, efectivo, tesorería,
     efectivo y equivalentes, caja y bancos, cuenta corriente, depósito a la vista]
  reinsurance: [reasürans, reasürör, reaseguro, reasegurador, reaseguradora]
  overdue_intermediary: [vadesi geçmiş aracı alacağı, créditos vencidos de mediadores]
  receivable: [alacak, alacaklar, cuenta por cobrar, cuentas por cobrar, cuentas a cobrar]
  mortgage: [ipotekli kredi, konut kredisi, hipoteca, hipotecas, préstamo hipotecario]
# Names that leave the kind open, and get a warning. Art. 168(3) makes type 2 of all that is not type 1.
assumed:
  government_bond:
    [devlet tahvili, devlet tahvilleri, hazine bonosu, hazine bonoları, dibs,
     deuda pública, deuda del estado, deuda soberana, bono del estado, bonos del estado, bono soberano,
     bonos soberanos, bono del gobierno, bonos del gobierno, obligaciones del estado, letras del tesoro]
  equity_type_2:
    [hisse, hisse senedi, hisse senetleri, pay senedi, acción, acciones,
     acciones cotizadas, renta variable]
# The currencies in which a state of the EEA can issue exempt debt (unverified); BGN and HRK until
# their states took the euro.
eea_currencies: [EUR, BGN, CHF, CZK, DKK, HRK, HUF, ISK, NOK, PLN, RON, SEK]
# Art. 168(3) also makes type 2 of a fund whose assets are not looked through. It gets a warning too.
funds:
  equity_type_2:
    [fund, funds, investment fund, investment funds, fon, yatırım fonu, yatırım fonları, fondo, fondos,
     fondo de inversión, fondos de inversión, fondo mutuo, fondos mutuos]
