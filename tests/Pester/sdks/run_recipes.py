"""Runs the Python blocks of docs/sdk-recipes.md, as they are printed, in the real SDKs.

    run_recipes.py PAGE SCENARIOS

SCENARIOS is a JSON list. Each entry has a Folder to run in, and Steps. A step is the heading of a block on the page, or
the name of a function below that stands in for a machine of known noise. A scenario that fails leaves error.txt in its
folder. All run in one process, since importing the SDKs takes seconds.
"""

import csv
import json
import os
import re
import sys
import traceback
from pathlib import Path

import cirq
import networkx
from qiskit import QuantumCircuit
from qiskit.primitives import BackendSamplerV2
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error
from qiskit_aer.primitives import SamplerV2

# The chance that each qubit of a line misreads. The recipes are told to use the middle three.
MISREADS = [0.3, 0.01, 0.03, 0.06, 0.3]


def flips(chance):
    return ReadoutError([[1 - chance, chance], [chance, 1 - chance]])


def line(qubits):
    return GenericBackendV2(qubits, coupling_map=CouplingMap.from_line(qubits), control_flow=True, seed=1)


def aer(noise, **options):
    return SamplerV2(seed=1, options={"backend_options": {"noise_model": noise, "max_parallel_threads": 1, **options}})


def aer_line(scope):
    """A line of five qubits that misread. The layout puts the circuit's qubit 0 at one end, so routing needs swaps."""
    noise = NoiseModel()
    for qubit, chance in enumerate(MISREADS):
        noise.add_readout_error(flips(chance), [qubit])
    scope.update(backend=line(5), sampler=aer(noise), layout=[3, 1, 2])


def aer_long_line(scope):
    """Twenty qubits in a line, each of which misreads one shot in 200."""
    noise = NoiseModel()
    noise.add_all_qubit_readout_error(flips(0.005))
    scope.update(backend=line(20), sampler=aer(noise, method="stabilizer"), layout=list(range(20)))


def check_simulator():
    """Each cx depolarizes its qubits with chance 0.04, and qubit 2 misreads with chance 0.03."""
    noise = NoiseModel()
    noise.add_all_qubit_quantum_error(depolarizing_error(0.04, 2), ["cx"])
    noise.add_readout_error(flips(0.03), [2])
    return AerSimulator(noise_model=noise, max_parallel_threads=1)


def aer_check(scope):
    """For a parity check whose ancilla, the circuit's qubit 2, sits between its data qubits."""
    sampler = BackendSamplerV2(backend=check_simulator(), options={"seed_simulator": 1})
    scope.update(backend=line(5), sampler=sampler, layout=[1, 3, 2])


def same_measurement(scope):
    """After the barrier, every compiled circuit must be the same, and must have needed a swap."""
    def measurement(circuit):
        names = [step.name for step in circuit.data]
        steps = circuit.data[names.index("barrier") + 1:]
        return [(step.name, [circuit.find_bit(qubit).index for qubit in step.qubits]) for step in steps]

    first = scope["compiled"][0]
    assert first.count_ops()["cx"] > 3, "no swap was needed"
    assert all(sorted(measurement(circuit)) == sorted(measurement(first)) for circuit in scope["compiled"])
    assert len(scope["jobs"]) == 1


def aer_backwards(scope):
    """A user's own script. It runs the circuits last to first, names nothing, and saves Aer's own result."""
    simulator = check_simulator()
    results = []
    for row in reversed(list(csv.DictReader(Path("run/settings.csv").read_text().splitlines()))):
        circuit = QuantumCircuit.from_qasm_file(Path("run") / row["File"])
        job = simulator.run(circuit, shots=int(row["Shots"]), seed_simulator=100_000 * int(row["Id"]))
        results.append(job.result().to_dict())
    Path("run/result.json").write_text(json.dumps(results, default=str))


class Misreading(cirq.NoiseModel):
    def __init__(self, chances):
        self.chances = chances

    def noisy_operation(self, operation):
        if not cirq.is_measurement(operation):
            return operation
        return [cirq.bit_flip(self.chances[qubit.col]).on(qubit) for qubit in operation.qubits] + [operation]


class MisreadingSampler(cirq.Sampler):
    def __init__(self, chances):
        self.noise = Misreading(chances)
        self.simulator = cirq.DensityMatrixSimulator(seed=1)

    def run_sweep(self, program, params, repetitions=1):
        return self.simulator.run_sweep(program.with_noise(self.noise), params, repetitions)


def cirq_line(scope):
    """As aer_line."""
    row = cirq.GridQubit.rect(1, 5)
    scope.update(graph=networkx.path_graph(row[1:4]), qubits=[row[3], row[1], row[2]], sampler=MisreadingSampler(MISREADS))


def cirq_check(scope):
    """As aer_check, but with no noise on the gates."""
    row = cirq.GridQubit.rect(1, 3)
    scope.update(graph=networkx.path_graph(row), qubits=[row[0], row[2], row[1]], sampler=MisreadingSampler([0, 0.03, 0]))


def main(page, scenarios):
    pattern = r"^#+ ([^\n]+)\n(?:(?!^#).)*?^```python\n(.*?)^```"
    blocks = {
        heading: compile(code, heading, "exec")
        for heading, code in re.findall(pattern, Path(page).read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    }
    for scenario in json.loads(Path(scenarios).read_text(encoding="utf-8")):
        os.chdir(scenario["Folder"])
        scope = {}
        try:
            for step in scenario["Steps"]:
                if step in blocks:
                    exec(blocks[step], scope)
                else:
                    globals()[step](scope)
        except Exception:
            Path("error.txt").write_text(traceback.format_exc())


if __name__ == "__main__":
    main(*sys.argv[1:])
