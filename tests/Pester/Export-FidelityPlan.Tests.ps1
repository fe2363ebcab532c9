BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 1200 -Seed 1
}

Describe 'Export-FidelityPlan' {
    It 'takes the plan by position, as the other exports take their objects' {
        Export-FidelityPlan TestDrive:/positional (New-Pvm Bell | New-FidelityPlan -Shots 120)
        (Import-FidelityPlan TestDrive:/positional).Shots | Should -Be 120
    }

    It 'writes the settings in running order, each with its circuit, at the PowerShell location' {
        Push-Location TestDrive:/
        try { Use-Culture de-DE { $plan | Export-FidelityPlan './run [1]' } } finally { Pop-Location }
        $rows = Import-Csv -LiteralPath "$TestDrive/run [1]/settings.csv"
        $rows.ForEach({ "$($_.Id) $($_.Preparation) $($_.Shots)" }) | Should -Be $plan.Settings.ForEach({ "$($_.Id) $($_.Preparation) $($_.Shots)" })
        $rows.ForEach({ Get-Content -LiteralPath "$TestDrive/run [1]/$($_.File)" -Raw }) | Should -Be $plan.Settings.ToQasm()
    }

    It 'writes OpenQASM 2 on request' {
        Export-FidelityPlan TestDrive:/two -Plan $plan -QasmVersion 2
        Get-Content TestDrive:/two/circuits/setting-001.qasm -First 1 | Should -Be 'OPENQASM 2.0;'
        Get-Completion 'Export-FidelityPlan -QasmVersion ' | Should -Be '2', '3'
    }

    It 'replaces a plan only with -Force' {
        $plan | Export-FidelityPlan TestDrive:/again
        $other = New-FidelityPlan $bell -Shots 600
        { $other | Export-FidelityPlan TestDrive:/again } | Should -Throw '*-Force*' -ErrorId 'WriteFailed,*'
        (Import-FidelityPlan TestDrive:/again).Shots | Should -Be 1200
        $other | Export-FidelityPlan TestDrive:/again -Force
        (Import-FidelityPlan TestDrive:/again).Shots | Should -Be 600
    }

    It 'does not let a second piped plan replace the first' {
        { $plan, (New-FidelityPlan $bell) | Export-FidelityPlan TestDrive:/both -Force } | Should -Throw '*one plan*' -ErrorId 'InvalidArgument,*'
        (Import-FidelityPlan TestDrive:/both).Shots | Should -Be 1200
    }

    It 'writes nothing under -WhatIf' {
        $plan | Export-FidelityPlan TestDrive:/never -WhatIf
        'TestDrive:/never' | Should -Not -Exist
    }

    It 'says so when the target has no circuit' {
        New-Pvm -Vector (0.6, 0.8), (0.8, -0.6) | New-FidelityPlan | Export-FidelityPlan TestDrive:/vectors -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*no circuit*'
        (Get-ChildItem TestDrive:/vectors).Name | Should -Be 'plan.json', 'settings.csv'
    }
}

Describe 'An exported circuit' {
    It 'carries the name that settings.csv gives it' {
        $plan | Export-FidelityPlan TestDrive:/named
        $row = (Import-Csv TestDrive:/named/settings.csv)[6]
        $row.Name | Should -Match '^qfplan-[0-9a-f]{8}-setting-007$'
        Get-Content "TestDrive:/named/$($row.File)" | Should -Contain "// $($row.Name)"
    }

    It 'loses its barrier, and nothing else, with -NoBarrier' {
        $plan | Export-FidelityPlan TestDrive:/open -NoBarrier
        $whole = $plan.Settings[0].ToQasm().TrimEnd() -split "`n"
        $whole | Should -Contain 'barrier q[0], q[1];'
        Get-Content TestDrive:/open/circuits/setting-001.qasm | Should -Be ($whole -notlike 'barrier*')
    }

    It 'is the same measurement with -NamedRegister' {
        New-FidelityPlan $bell -Shots 120 -ShotsPerSetting 10 | Export-FidelityPlan TestDrive:/register -Template -NamedRegister
        Get-Content TestDrive:/register/measurement.qasm -Raw | Should -Match 'bit\[2\] qfplan_[0-9a-f]{8};'
        (New-SimulatedDevice $bell | Invoke-FidelityEstimate (Import-Pvm TestDrive:/register/measurement.qasm)).RawFidelity | Should -BeGreaterThan 0.999999
    }
}
