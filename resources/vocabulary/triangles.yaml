# Words in the title, the sheet's name or the file's name of a triangle. Case and accents do not count.
# The Turkish and Spanish words are model-made.
paid: [paid, payments, cumpaidloss, ödenen, ödeme, ödemeler, pagos, pagado, pagados, pagadas]
incurred: [incurred, reported, incurloss, gerçekleşen, oluşan, incurrido, incurridos, incurrida]
premium: [premium, premiums, prim, primler, prima, primas]
# These name the figure only where none of the above does.
reserves: [outstanding, reserve, reserves, ibnr, muallak, reserva, reservas, pendientes, provisiones]
# With one of these a table holds no amounts of claims.
other: [factor, factors, ratio, ratios, link, ldf, ldfs, age to age, count, counts, number of claims,
        severity, faktör, faktörler, faktörleri, katsayı, katsayıları, adet, adedi, factores,
        número de siniestros]
incremental: [incremental, increments, incrementales, artımlı, artımsal, non cumulative,
              not cumulative, no acumulado, no acumulados]
# A row that joins the origins before the first.
earlier: [prior, earlier, before, older, önceki, öncesi, anteriores]
# No part of a line's name, where the label has one of the words above.
filler: [triangle, triangles, cumulative, claims, claim, losses, loss, net, gross, earned, development,
         year, years, months, üçgen, üçgeni, kümülatif, birikimli, hasar, hasarlar, gelişim, yılı,
         triángulo, acumulado, acumulados, siniestros, desarrollo, año, de]
