BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe 'Join-Pvm' {
    It 'puts the first target on the first qubits, from an argument or the pipeline' {
        $targets = (New-Pvm -Stabilizer X -Label a), (New-Pvm -Stabilizer ZZ -Label b)
        foreach ($joined in (Join-Pvm $targets), ($targets | Join-Pvm)) {
            $joined.Name, $joined.Qubits, $joined.OutcomeBits | Should -Be 'a x b', 3, 2
            ($joined | Get-PauliWeights).Pauli | Should -Be 'III', 'IZZ', 'XII', 'XZZ'
        }
    }

    It 'keeps twenty EJMs apart' {
        $joined = , (New-Pvm Ejm) * 20 | Join-Pvm -Label pairs
        $joined.Name, $joined.Qubits | Should -Be 'pairs', 40
        ($joined | Get-PauliWeights -Top 1).Log2Weight | Should -BeGreaterThan (-40 - 1e-9)
    }

    It 'refuses nothing, and too much' {
        { @() | Join-Pvm } | Should -Throw -ErrorId 'InvalidArgument,*'
        { Join-Pvm (, (New-Pvm Ghz -Qubits 1000) * 11) } | Should -Throw '*11,000*' -ErrorId 'LimitExceeded,*'
    }

    It 'names the effects of each operand, and keeps them when stored' {
        $joined = (New-Pvm Sic), (New-Pvm Computational -Qubits 1) | Join-Pvm
        $joined.Effects.Count | Should -Be 8
        $joined.Effects.Where({ $_.Outcome -eq '011' }).Effect | Should -Be '+-- x 1'
        $joined | Export-Pvm TestDrive:/joined.json
        "$((Import-Pvm TestDrive:/joined.json).Effects.Effect)" | Should -Be "$($joined.Effects.Effect)"
    }

    It 'hands out copies of the effects' {
        $sic = New-Pvm Sic
        $sic.Effects[0].Effect = 'mine'
        $sic.Effects[0].Effect | Should -Be '+++'
    }
}
