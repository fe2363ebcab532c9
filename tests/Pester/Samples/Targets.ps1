Set-Content bell.qasm 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; creg c[2]; cx q[0], q[1]; h q[0]; measure q -> c;'
Set-Content parity.qasm 'OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; creg c[1]; cx q[0], q[2]; cx q[1], q[2]; measure q[2] -> c[0];'
Set-Content unitary.csv '0.7071,0,0,0.7071', '0.7071,0,0,-0.7071', '0,0.7071,0.7071,0', '0,-0.7071,0.7071,0'
