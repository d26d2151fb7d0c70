# The tensile test in closed form: awk -f bilinear.awk YOUNG YIELD HARDENING
BEGIN {
    young = ARGV[1]; yield = ARGV[2]; hardening = ARGV[3]
    print "strain,stress"
    for (i = 0; i <= 40; i++) {
        strain = i/4000
        printf "%.6g,%.6g\n", strain, young*strain < yield ? young*strain : yield + hardening*(strain - yield/young)
    }
}
