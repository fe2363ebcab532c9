BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe 'Get-PauliWeights' {
    It 'lists the support, heaviest first and then alphabetically' {
        $weights = New-Pvm Ejm | Get-PauliWeights
        $weights.Pauli -join ' ' | Should -BeExactly 'II IX IY IZ XI XY XZ YI YX YZ ZI ZX ZY'
        $weights.Weight.ForEach({ [math]::Round($_, 12) }) | Should -Be (@(0.25) + @(0.0625) * 12)
    }

    It 'streams a thousand qubits, and shows them in 80 columns' {
        $target = New-Pvm Ghz -Qubits 1000
        $first = $target | Get-PauliWeights | Select-Object -First 3
        $first.Pauli | Should -Be (Get-PauliWeights $target -Top 3).Pauli
        $shown = $first | Out-String -Width 80
        $shown | Should -BeLike '*2^-1000*'
        $shown -replace '\s' | Should -BeLike "*$('X' * 1000)*"
    }

    It 'counts -Top for each target' {
        ((New-Pvm Bell), (New-Pvm Sic) | Get-PauliWeights -Top 2).Count | Should -Be 4
        { New-Pvm Bell | Get-PauliWeights -Top -1 } | Should -Throw -ErrorId 'InvalidArgument,*'
    }

    It 'stops on Ctrl-C, while it lists and while it computes' {
        Test-StopsPromptly { New-Pvm Ghz -Qubits 100 | Get-PauliWeights } | Should -BeTrue
        Set-Content TestDrive:/wide.qasm 'qreg a[1]; qreg q[10]; t a; cx a[0], q;'
        Test-StopsPromptly ([scriptblock]::Create("Import-Pvm '$TestDrive/wide.qasm' -ProgressAction SilentlyContinue | Get-PauliWeights")) | Should -BeTrue
    }
}
