# Other names of the items of a DFA's opening balance sheet. Case, accents and punctuation do not
# count. The Turkish and Spanish names are model-made.
bonds: [bond, tahvil, tahviller, bono, bonos, renta fija]
equities: [shares, hisse senedi, hisse senetleri, acciones, renta variable]
property: [real estate, gayrimenkul, gayrimenkuller, inmueble, inmuebles]
cash: [cash and cash equivalents, nakit, nakit ve nakit benzerleri, efectivo, tesorería]
receivables: [alacak, alacaklar, cuentas por cobrar, cuentas a cobrar]
other_assets: [diğer varlıklar, otros activos]
risk_margin: [risk marjı, margen de riesgo]
other_liabilities: [diğer yükümlülükler, diğer borçlar, otros pasivos]
own_funds: [özkaynak, özkaynaklar, öz kaynaklar, özsermaye, fondos propios]
