# The agencies' long-term letters for credit quality steps 0 to 6, without +, - or a digit.
# This is the usual mapping, and was not verified against the implementing standard.
- [AAA]
- [AA]
- [A]
- [BBB, Baa]
- [BB, Ba]
- [B]
- [CCC, CC, C, D, Caa, Ca]
