# Turkey's factors for underwriting risk, on premium: Art. 8(6)(c) and (h) of the regulation on
# capital adequacy (Resmî Gazete 29454), as changed by SEDDK's circular 2021/22.
# SECOND-HAND and unverified: two trade papers report them alike, and the circular was not seen.
#   https://www.sigortadunyasi.com.tr/2021/11/29/seddkdan-sermaye-yeterliligine-yonelik-genelge/
#   https://www.sigortagundemi.com/sermaye-ve-yeterlilik-hesaplamasinda-katsayilarda-degisiklik/
in_force_from: 1 January 2022
premium: {motor_liability: 0.21, other_motor: 0.15}
