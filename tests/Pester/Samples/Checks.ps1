Set-Content teleport.qasm @'
OPENQASM 3.0;
include "stdgates.inc";
qubit[3] q;
bit[2] m;
h q[2];
cx q[2], q[1];
cx q[0], q[1];
h q[0];
m = measure q[0:1];
if (m[1]) x q[2];
if (m[0]) z q[2];
'@

# A memory experiment on the distance-3 surface code: data qubits 0 to 8, X ancillas 9 to 12, Z ancillas 13 to 16.
$layers = '10 0 11 4 12 6 1 14 3 15 5 16', '10 1 11 5 12 7 4 14 6 15 8 16', '9 1 10 3 11 7 0 13 2 14 4 15', '9 2 10 4 11 8 3 13 5 14 7 15'
$round = @(
    'H 9 10 11 12'
    foreach ($pairs in $layers) { "CX $pairs"; "DEPOLARIZE2(0.002) $pairs" }
    'H 9 10 11 12'
    "MR(0.003) $(9..16)"
)
Set-Content memory.stim @("R $(0..16)"; $round; 'REPEAT 9 {'; $round; '}'; "M $(0..8)")
