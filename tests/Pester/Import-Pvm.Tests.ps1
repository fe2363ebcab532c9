BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    Push-Location TestDrive:/
    & "$PSScriptRoot/Samples/Targets.ps1"

    # Whether two targets have the same state for every outcome, up to a phase.
    function Test-Same([psobject] $First, [psobject] $Second) {
        -not ('00', '01', '10', '11').Where({
                $a, $b, $overlap = $First.GetState($_), $Second.GetState($_), [Numerics.Complex]::Zero
                foreach ($j in 0..3) { $overlap += [Numerics.Complex]::Conjugate($a[$j]) * $b[$j] }
                $overlap.Magnitude -lt 1 - 1e-12
            })
    }
}

AfterAll { Pop-Location }

Describe 'Import-Pvm' {
    It 'reads a circuit and names it after its file' {
        $target = Import-Pvm bell.qasm
        $target.Name | Should -Be 'bell'
        Test-Same $target (New-Pvm Bell) | Should -BeTrue
        (Import-Pvm bell.qasm -Label mine).Name | Should -Be 'mine'
    }

    It 'takes wildcards and files from the pipeline' {
        (Import-Pvm *.qasm).Name | Should -Be 'bell', 'parity'
        (Get-ChildItem *.qasm | Import-Pvm).Name | Should -Be 'bell', 'parity'
    }

    It 'knows a circuit from a matrix when the extension does not say' {
        Get-Content bell.qasm | Set-Content circuit.txt -Encoding unicode
        Copy-Item unitary.csv matrix.txt
        Test-Same (Import-Pvm circuit.txt) (Import-Pvm matrix.txt -Layout Unitary -BitOrder Qubit0Last) | Should -BeTrue
    }

    It 'leaves ancillas out of the inputs' {
        (Import-Pvm parity.qasm -Ancilla 2 | Get-PauliWeights).Pauli | Should -Be 'II', 'ZZ'
    }

    It 'warns when an ancilla number could mean another qubit' {
        Set-Content sparse.txt 'qreg q[9]; creg c[1]; cx q[1], q[3]; cx q[2], q[3]; measure q[3] -> c[0];'
        $null = Import-Pvm sparse.txt -Ancilla 2 -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike "*ancilla 2 is the file's qubit 3. For the file's qubit 2, give 1.*"
    }

    It 'reads <Layout> in the order <Order>' -ForEach @(
        foreach ($layout in 'Rows', 'Columns', 'Unitary') { foreach ($order in 'Qubit0First', 'Qubit0Last') { @{ Layout = $layout; Order = $order } } }
    ) {
        $target = New-Pvm Random -Qubits 2 -Seed 1
        $bits = $Order -eq 'Qubit0First' ? '00', '01', '10', '11' : '00', '10', '01', '11'
        $lines = foreach ($row in $bits) {
            $cells = foreach ($column in $bits) {
                $outcome, $index = $Layout -eq 'Columns' ? $column, $row : $row, $column
                $amplitude = $target.GetState($outcome)[[Convert]::ToInt32($index, 2)]
                "$($amplitude.Real)+$($Layout -eq 'Unitary' ? -$amplitude.Imaginary : $amplitude.Imaginary)j"
            }
            $cells -join ','
        }
        Set-Content random.csv $lines
        Test-Same (Use-Culture de-DE { Import-Pvm random.csv -Layout $Layout -BitOrder $Order }) $target | Should -BeTrue
    }

    It 'needs no layout where the readings differ only in phases' {
        Set-Content phases.json '[["i", "i"], [1, -1]]'
        { Import-Pvm phases.json } | Should -Throw '*-Layout*'
        Set-Content phases.json '[["i", "i"], ["i", "-i"]]'
        (Import-Pvm phases.json | Get-PauliWeights).Pauli | Should -Be 'I', 'X'
    }

    It 'refuses <Text> as <Id>, naming the file' -ForEach @(
        @{ File = 'a.qasm'; Content = "qreg q[1];`nfoo q[0];"; Id = 'InvalidFile'; Text = 'line 2' }
        @{ File = 'b.qasm'; Content = 'qreg q[2]; h q;'; Options = @{ Ancilla = 1 }; Id = 'InvalidTarget'; Text = 'not projective' }
        @{ File = 'c.qasm'; Content = 'qreg q[2]; h q;'; Options = @{ Ancilla = -1 }; Id = 'InvalidArgument'; Text = 'Ancilla -1' }
        @{ File = 'd.qasm'; Content = 'qreg q[2]; h q;'; Options = @{ Layout = 'Rows' }; Id = 'InvalidArgument'; Text = '-Layout does not apply' }
        @{ File = 'e.csv'; Content = "0.6,0.8`n-0.8,0.6"; Id = 'InvalidFile'; Text = '-Layout Rows' }
        @{ File = 'f.csv'; Content = "1,1`n1,2"; Id = 'InvalidTarget'; Text = 'not orthogonal' }
        @{ File = 'g.csv'; Content = "1,0`n0,1"; Options = @{ Ancilla = 0 }; Id = 'InvalidArgument'; Text = '-Ancilla does not apply' }
        @{ File = 'h.json'; Content = '{"format": "qfidelity-plan", "version": 1}'; Id = 'InvalidFile'; Text = "'plan' file" }
        @{ File = 'i.json'; Content = '{"format": "qfidelity-target", "version": 99}'; Id = 'InvalidFile'; Text = 'Update QFidelity' }
    ) {
        Set-Content $File $Content
        $given = $_.Options ?? @{}
        { Import-Pvm $File @given } | Should -Throw "*$File*$Text*" -ErrorId "$Id,*"
    }

    It 'stops on Ctrl-C' {
        Set-Content long.txt "qreg a[1]; qreg q[10]; $('h a; t a; cx a[0], q; ' * 300)"
        Test-StopsPromptly ([scriptblock]::Create("Import-Pvm '$(Convert-Path long.txt)'")) | Should -BeTrue
    }
}
