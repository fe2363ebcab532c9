BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe 'Export-Pvm' {
    BeforeEach { Push-Location (New-Item "TestDrive:/$(New-Guid)" -ItemType Directory) }
    AfterEach { Pop-Location }

    It 'writes nothing under -WhatIf' {
        New-Pvm Bell | Export-Pvm target.json -WhatIf
        'target.json' | Should -Not -Exist
    }

    It 'writes what Import-Pvm reads back exactly, under any culture and name' {
        $target = Join-Pvm (New-Pvm Random -Qubits 2), (New-Pvm Ejm -Theta 0.1) -Label "$([char]0x3B8) `"1`""
        Use-Culture de-DE { $target | Export-Pvm 'run[1].target' }
        $copy = Import-Pvm 'run[1].target'
        $copy.Name | Should -BeExactly $target.Name
        $copy.GetState('0110') | Should -Be $target.GetState('0110')
    }

    It 'replaces a file only with -Force' {
        New-Pvm Bell | Export-Pvm target.json
        { New-Pvm Sic | Export-Pvm target.json } | Should -Throw '*-Force*' -ErrorId 'WriteFailed,*'
        (Import-Pvm target.json).Name | Should -Be 'Bell'
        Export-Pvm target.json (New-Pvm Sic) -Force
        (Import-Pvm target.json).Effects[3].Effect | Should -Be '--+'
    }

    It 'writes nothing for <Call>' -ForEach @(
        @{ Call = { (New-Pvm Bell), (New-Pvm Sic) | Export-Pvm target.json }; Id = 'InvalidArgument' }
        @{ Call = { @() | Export-Pvm target.json }; Id = 'InvalidArgument' }
        @{ Call = { New-Pvm Bell | Export-Pvm target.qasm }; Id = 'InvalidArgument' }
        @{ Call = { New-Pvm Bell | Export-Pvm absent/target.json }; Id = 'WriteFailed' }
        @{ Call = { New-Pvm Bell | Export-Pvm . -Force }; Id = 'WriteFailed' }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*"
        Get-ChildItem -Force | Should -BeNullOrEmpty
    }
}
