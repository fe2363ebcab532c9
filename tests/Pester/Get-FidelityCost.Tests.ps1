BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
}

Describe 'Get-FidelityCost' {
    It "gives the paper's shots for Bell, however the accuracy is spelled" {
        (Get-FidelityCost $bell -Protocol Efficient, Direct, Global -Epsilon 0.05 -Delta 0.05).ExpectedShots | Should -Be 8000, 48000, 150
        (Get-FidelityCost $bell -Protocol Efficient -Precision 0.1 -Confidence 0.9).ExpectedShots | Should -Be 8000
        Use-Culture de-DE { (Get-FidelityCost $bell -Protocol Efficient -Precision '0.1' -Confidence '0.9').ExpectedShots } | Should -Be 8000
    }

    It 'costs every protocol for each piped target, as flat rows' {
        $costs = $bell, (New-Pvm Ghz -Qubits 3) | Get-FidelityCost
        $costs.Target | Should -Be (@('Bell') * 4 + @('Ghz(3)') * 4)
        ($costs[0..3] | Sort-Object ExpectedShots).Protocol | Should -Be 'Optimized', 'Global', 'Efficient', 'Direct'
        ($costs | ConvertTo-Csv | ConvertFrom-Csv)[1].ExpectedShots | Should -Be '1600000'
        ($costs[0] | ConvertTo-Json | ConvertFrom-Json).SupportBound | Should -BeNullOrEmpty
    }

    It 'has only Optimized for a parity check' {
        (New-Pvm -Stabilizer ZZ | Get-FidelityCost).Protocol | Should -Be 'Optimized'
    }

    It 'refuses <Name> <Value>' -ForEach @(
        @{ Name = 'Precision'; Value = 0 }, @{ Name = 'Precision'; Value = [double]::NaN }, @{ Name = 'Confidence'; Value = 95 }, @{ Name = 'Delta'; Value = 0.5 }
    ) {
        $accuracy = @{ $Name = $Value }
        { Get-FidelityCost $bell @accuracy } | Should -Throw "-$Name is*" -ErrorId 'InvalidArgument,*'
    }

    It 'refuses both spellings of the accuracy at once' {
        { Get-FidelityCost $bell -Precision 0.1 -Epsilon 0.05 } | Should -Throw -ErrorId 'InvalidArgument,*'
    }

    It 'fits 80 columns, also where a bound is beyond a double' {
        $view = Get-View ($bell, (New-Pvm Ghz -Qubits 1000) | Get-FidelityCost) EntropyBounds
        $view | Should -Match 'Direct +4\.02e607 +over 1e308 over 1e308'
        $view | Should -Match 'Efficient +1,600,000 +3\.51e5 7\.4e4 to 3\.8e15'
    }

    It 'completes protocols' {
        Get-Completion 'Get-FidelityCost -Protocol ' | Should -Be 'Direct', 'Efficient', 'Global', 'Optimized'
    }

    It 'stops on Ctrl-C' {
        Test-StopsPromptly { $target = New-Pvm Random -Qubits 9 -Seed 1; 'made'; Get-FidelityCost $target } | Should -BeTrue
    }
}
