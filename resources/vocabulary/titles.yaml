# Words in the title of a table, a block or a sheet. Case, accents and punctuation do not count.

# The block holds something that is derived from the figure that it names.
derived: [growth, change, changes, increase, share, shares, index, variation, variance, budget,
          forecast, artış, artışı, değişim, değişimi, pay, payı, bütçe, crecimiento,
          variación, incremento, participación, presupuesto]
# These alone are no name of a line.
basis: [gross, net, ceded, direct, actual, restated, of, reinsurance, brüt, gerçekleşen, bruto,
        neto, brutas, netas, real, continued, devam, continuación]
# A line whose name has only these words is likelier to be another view of the whole book.
view: [gross, net, ceded, actual, budget, forecast, plan, brüt, bütçe, bruto, neto, presupuesto]
# A line with one of these is part of another.
part: [of which, thereof, del cual, de la cual, de los cuales, de las cuales]
# The amount is before reinsurance, or after it.
gross: [gross, brüt, bruto, bruta, brutos, brutas]
net: [net, neto, neta, netos, netas]
# The title may mention a line that is not the table's: it names a company, or what is left out.
not_the_line: [company, co, ltd, limited, plc, inc, mutual, group, a ş, şirketi, s a, compañía,
               mutua, excluding, excl, except, without, non, other than, hariç, dışı, dışında,
               excepto, sin, no]
# A sheet of this name adds up the others.
summary: [summary, overview, pivot, özet, resumen]
# Names that spreadsheets give their sheets, before the number.
unnamed_sheet: [sheet, table, sayfa, tablo, hoja, tabla]
