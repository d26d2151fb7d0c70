#!/bin/sh
# Runs CalculiX on tensile.inp, and writes the force on the end as stress against strain.
set -e
ccx -i tensile
awk 'BEGIN { print "strain,stress" }
     /total force/ { time = $NF; next }
     NF == 3 { printf "%.6g,%.7g\n", 0.01*time, $1/5 }' tensile.dat >curve.csv
