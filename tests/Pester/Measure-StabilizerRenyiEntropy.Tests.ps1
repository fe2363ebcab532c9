BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe 'Measure-StabilizerRenyiEntropy' {
    It 'gives order 2 unless told, as flat rows' {
        $row = New-Pvm Ejm | Measure-StabilizerRenyiEntropy | ConvertTo-Json | ConvertFrom-Json
        $row.PSObject.Properties.Name | Should -Be 'Target', 'Alpha', 'Entropy', 'Outcome'
        $row.Target, $row.Alpha, $row.Outcome | Should -Be 'Ejm(0)', 2, $null
        [math]::Abs($row.Entropy - [math]::Log(16 / 7)) | Should -BeLessThan 1e-12
    }

    It 'gives the orders 0, 1/2, 1 and infinity, also under a German culture' {
        # The weights are 1/4 and twelve of 1/16.
        $rows = Use-Culture de-DE { New-Pvm Ejm | Measure-StabilizerRenyiEntropy -Alpha 0, '0.5', 1, Infinity }
        $rows.Entropy.ForEach({ [math]::Round([math]::Exp($_), 10) }) | Should -Be (13 / 4), (49 / 16), ([math]::Round([math]::Sqrt(8), 10)), 1
    }

    It 'finds none in a large stabilizer target or a parity check' {
        ((New-Pvm Ghz -Qubits 2000), (New-Pvm -Stabilizer ZZI, IZZ) | Measure-StabilizerRenyiEntropy -Alpha 0, 3).Entropy | Should -Be 0, 0, 0, 0
    }

    It 'gives each outcome of a basis with two stabilizer states and two others' {
        $rows = New-Pvm -Vector (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 3, 4), (0, 0, 4, -3) | Measure-StabilizerRenyiEntropy -PerOutcome -Alpha 0
        $rows.Outcome | Should -Be '00', '01', '10', '11'
        $rows.Entropy.ForEach({ [math]::Round([math]::Exp($_), 10) }) | Should -Be 1, 1, 1.5, 1.5
    }

    It 'refuses the order <_>' -ForEach -1, 'NaN', '-Infinity' {
        { New-Pvm Bell | Measure-StabilizerRenyiEntropy -Alpha 2, $_ } | Should -Throw -ErrorId 'InvalidArgument,*'
    }

    It 'refuses to list too many outcomes' {
        { New-Pvm Ghz -Qubits 21 | Measure-StabilizerRenyiEntropy -PerOutcome } | Should -Throw -ErrorId 'LimitExceeded,*'
    }

    It 'stops on Ctrl-C' {
        Test-StopsPromptly { New-Pvm Random -Qubits 8 | Measure-StabilizerRenyiEntropy -PerOutcome -Alpha (0..100) } | Should -BeTrue
    }
}
