# Headers that are recognised for each column, besides the column's own name. Case, accents,
# punctuation and a unit in brackets (see units.yaml) do not count. A `loose` header is used only where
# no column has a precise one. One under `proposed` is never used, only put into the lines of YAML
# that an error proposes. A study names any other header with `data.columns`.
entity:
  precise: [company, company name, insurer, undertaking, şirket, şirket adı, sigorta şirketi,
            entidad, aseguradora, compañía, empresa, GRNAME]
  # In panels only: elsewhere a country is where a risk or an issuer is.
  loose: [country, ülke, país]
line:
  precise: [line of business, lines of business, lob, business line, line name, branch, branş,
            branş adı, ramo, línea, línea de negocio]
  loose: [segment, class, class of business, product, ürün, dal, segmento, producto]
period:
  precise: [reference period, reporting period, year quarter, year month, dönem, dönemi, periodo]
  loose: [date, period end, quarter end, month end, time, tarih, dönem sonu, fecha]
year:
  precise: [accident year, calendar year, financial year, yıl, yılı, sene, año, anio, ejercicio]
quarter:
  precise: [qtr, çeyrek, trimestre]
half_year:
  precise: [half, semester, yarıyıl, semestre]
month:
  precise: [ay, mes]
measure:
  precise: [item, line item, figure, variable, metric, account, kalem, hesap, gösterge, concepto, partida]
value:
  precise: [amount, market value, değer, tutar, piyasa değeri, valor, importe, valor de mercado]
earned_premium:
  precise: [earned premiums, premium earned, premiums earned, net earned premium,
            net earned premiums, net premium earned, net premiums earned, kazanılmış prim,
            kazanılmış primler, kazanılan prim, kazanılan primler, net kazanılmış prim,
            net kazanılmış primler, prima devengada, primas devengadas, prima imputada,
            primas imputadas, prima ganada, primas ganadas, primas devengadas netas,
            primas netas devengadas, primas imputadas netas, primas netas ganadas]
  loose: [premium, premiums, net premium, net premiums, gross earned premium, earned, prim, primler,
          net prim, prima, primas, prima neta, primas netas]
  proposed: [nep, net ep, ep]
incurred_losses:
  precise: [incurred loss, losses incurred, incurred claims, claims incurred, net incurred losses,
            net claims incurred, net incurred claims, gerçekleşen hasar, gerçekleşen hasarlar,
            net gerçekleşen hasar, oluşan hasar, gerçekleşen tazminat, gerçekleşen tazminatlar,
            siniestros incurridos, siniestralidad incurrida, siniestralidad neta,
            siniestros incurridos netos, siniestros ocurridos]
  loose: [losses, loss, claims, net claims, net losses, gross incurred losses, incurred, hasar,
          hasarlar, net hasar, hasar tutarı, tazminat, siniestros, siniestros netos, siniestralidad]
  proposed: [net claim, nic]
expenses:
  precise: [expense, operating expenses, expenses incurred, net operating expenses, gider, giderler,
            faaliyet gideri, faaliyet giderleri, gastos, gastos de explotación,
            gastos de explotación netos, gastos operativos]
  loose: [costs, total expenses, masraf, masraflar]
written_premium:
  precise: [written premiums, premium written, premiums written, net written premium,
            net written premiums, yazılan prim, yazılan primler, net yazılan prim, prima emitida,
            primas emitidas]
  loose: [gross written premium, gwp, brüt yazılan prim]
paid_losses:
  precise: [losses paid, paid claims, claims paid, ödenen hasar, ödenen hasarlar, ödenen tazminat,
            ödenen tazminatlar, siniestros pagados, prestaciones pagadas]
outstanding_claims:
  precise: [claims outstanding, claims reserve, claims provision, muallak hasar, muallak hasarlar,
            muallak tazminat, muallak tazminat karşılığı, provisión para prestaciones,
            siniestros pendientes]
other_expenses:
  precise: [other technical expenses, diğer giderler, diğer teknik giderler, otros gastos,
            otros gastos técnicos]
loss_ratio:
  precise: [loss ratios, claims ratio, hasar prim oranı, hasar oranı, ratio de siniestralidad,
            índice de siniestralidad, tasa de siniestralidad]
  loose: [ratio, lr, oran]
volume:
  precise: [volumes, premium volume, hacim, volumen]
index:
  precise: [price index, cpi, consumer price index, endeks, tüfe, índice, ipc]
  loose: [value, değer, valor]
segment:
  precise: [segmento]
  loose: [line, line of business, lob, branch, branş, ramo]
region:
  precise: [geographical region, bölge]
  loose: [zona]
zone:
  precise: [risk zone, zona, zona de riesgo]
postal_code:
  precise: [postcode, zip, zip code, posta kodu, código postal]
peril:
  precise: [tehlike, peligro]
fire:
  precise: [yangın, incendio]
premium_volume:
  precise: [prim hacmi, volumen de primas]
reserve_volume:
  precise: [karşılık hacmi, rezerv hacmi, volumen de reservas]
provisions:
  precise: [technical provisions, teknik karşılıklar, provisiones técnicas]
name:
  precise: [issuer, counterparty, ihraççı, karşı taraf, emisor, contraparte]
  loose: [ad, isim, nombre]
kind:
  precise: [type, asset class, tür, tipo]
rating:
  precise: [credit quality step, cqs, kredi notu, derece, calificación]
duration:
  precise: [modified duration, durasyon, duración]
maturity:
  precise: [term, years, time, vade, vencimiento, plazo]
  loose: [maturity date, date of maturity, redemption date, vade tarihi, itfa tarihi, fecha de vencimiento]
coupon:
  precise: [kupon, cupón]
currency:
  precise: [ccy, currency code, para birimi, döviz, moneda, divisa]
rate:
  precise: [spot rate, interest rate, faiz, faiz oranı, tipo de interés, tasa]
collateral:
  precise: [teminat, garantía]
origin:
  precise: [accident year, origin year, origin period, origin date, underwriting year, year of origin,
            kaza yılı, hasar yılı, año de ocurrencia, año de origen, año de accidente]
  # AY is also the Turkish for month.
  loose: [year, ay, uy, uwy, accident period, accident quarter, accident half year, yıl, año, origen]
development:
  precise: [development lag, lag, age, dev, dev lag, development age, development months,
            development month, development quarter, age in months, gelişim, desarrollo]
  # The CAS database has this, as a calendar year, beside the lag.
  loose: [development year, DevelopmentYear, development period, dev year, dy, gelişim yılı,
          año de desarrollo]
valuation:
  precise: [calendar year, valuation year, valuation date, evaluation date, payment year,
            calendar half year, takvim yılı, ödeme yılı, año calendario, año de pago]
# The CAS database's own files add the line's part of Schedule P to the names of figures.
paid:
  precise: [cumulative paid, paid losses, paid loss, paid claims, cumulative payments, ödenen,
            ödenen hasar, pagos, pagos acumulados, siniestros pagados,
            CumPaidLoss, CumPaidLoss_B, CumPaidLoss_C, CumPaidLoss_D,
            CumPaidLoss_F2, CumPaidLoss_h1, CumPaidLoss_R1]
  loose: [value, values, amount, payments, incremental paid, incremental paid claims,
          incremental payments, tutar, importe, valor, pagos incrementales]
incurred:
  precise: [incurred losses, incurred loss, incurred claims, cumulative incurred, gerçekleşen hasar,
            siniestros incurridos,
            IncurLoss, IncurLoss_B, IncurLoss_C, IncurLoss_D, IncurLoss_F2, IncurLoss_h1, IncurLoss_R1]
  loose: [reported claims, incremental incurred, gerçekleşen, incurridos]
premium:
  precise: [earned premium, earned premiums, net earned premium, kazanılmış prim, prima devengada,
            primas devengadas, primas imputadas,
            EarnedPremNet, EarnedPremNet_B, EarnedPremNet_C, EarnedPremNet_D,
            EarnedPremNet_F2, EarnedPremNet_h1, EarnedPremNet_R1]
  loose: [premiums, prim, prima, primas]
entity_code:
  precise: [GRCODE]
claim_size:
  precise: [claim amount, claim cost, hasar tutarı, importe del siniestro]
  loose: [size, amount, cost, loss, paid, tutar, importe, coste]
delay_days:
  precise: [delay, settlement delay, development factor, gecikme, demora]
  loose: [days, gün, días]
start_date:
  precise: [underwriting date, inception date, başlangıç tarihi, fecha de inicio, fecha de efecto]
settlement_date:
  precise: [closing date, ödeme tarihi, kapanış tarihi, fecha de liquidación, fecha de cierre]
class:
  precise: [vehicle type, rating class, araç türü, sınıf, clase, tipo de vehículo]
policy:
  precise: [policy number, policy id, poliçe, poliçe no, póliza]
gross_premium:
  precise: [brüt prim, prima comercial, prima bruta]
  loose: [premium, prim, prima]
unloaded_premium:
  precise: [premium without loadings, risk primi, prima pura]
# The lines and the balance sheet of a DFA, which is gross of reinsurance.
gross_written_premium:
  precise: [gross written premiums, gwp, brüt yazılan prim, brüt yazılan primler, prima emitida bruta,
            primas emitidas brutas, primas brutas emitidas]
  loose: [premium, premiums, written premium, prim, yazılan prim, prima, primas, primas emitidas]
loss_ratio_deviation:
  precise: [standard deviation of the loss ratio, hasar prim oranı sapması,
            desviación del ratio de siniestralidad]
  loose: [deviation, standard deviation, sapma, standart sapma, desviación, desviación típica]
expense_ratio:
  precise: [gider oranı, masraf oranı, ratio de gastos]
reserve:
  precise: [claims reserve, claims provision, muallak hasar karşılığı, muallak tazminat karşılığı,
            provisión para prestaciones, provisión para siniestros]
  loose: [reserves, karşılık, rezerv, reserva, reservas]
unearned:
  precise: [unearned premium, kazanılmamış prim, kazanılmamış primler karşılığı,
            primas no consumidas, provisión para primas no consumidas, primas no devengadas]
reinsured_share:
  precise: [reasürör payı, cuota cedida]
growth:
  precise: [büyüme, crecimiento]
item:
  precise: [account, kalem, hesap, concepto, partida]
