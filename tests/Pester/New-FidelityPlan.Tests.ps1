BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
}

Describe 'New-FidelityPlan' {
    It 'plans Bell to 0.01 at 95% in four passes through 12 preparations, and at most 14,000 shots' {
        $plan = New-FidelityPlan $bell -WarningAction Stop
        "$($plan.Target) $($plan.Protocol)" | Should -Be 'Bell Optimized'
        $plan.Settings.Id | Should -Be (1..48)
        $plan.Passes, @($plan.Settings.Preparation | Select-Object -Unique).Count | Should -Be 4, 12
        $plan.Shots | Should -BeLessOrEqual 14000
        ($plan.Settings | Measure-Object Shots -Sum).Sum | Should -Be $plan.Shots
    }

    It 'plans each piped target' {
        ($bell, (New-Pvm Ghz -Qubits 3) | New-FidelityPlan -Precision 0.1).Target | Should -Be 'Bell', 'Ghz(3)'
    }

    It 'keeps to -Shots, -MaxSettings and -ShotsPerSetting under <_>, and repeats by its seed' -ForEach 'Optimized', 'Efficient', 'Direct', 'Global' {
        $PSDefaultParameterValues = @{ 'New-FidelityPlan:Protocol' = $_; 'New-FidelityPlan:WarningAction' = 'SilentlyContinue' }
        (New-FidelityPlan $bell -Shots 5000).Shots | Should -BeLessOrEqual 5000
        (New-FidelityPlan $bell -Precision 0.1 -MaxSettings 3).SettingCount | Should -BeLessOrEqual 3
        $plan = New-FidelityPlan $bell -Shots 5000 -ShotsPerSetting 100 -MaxSettings 40
        $plan.SettingCount | Should -BeLessOrEqual 40
        $plan.Settings.Shots | Select-Object -Unique | Should -Be 100
        New-FidelityPlan $bell -Shots 5000 -ShotsPerSetting 100 -MaxSettings 40 -Seed $plan.Seed | Get-Figures | Should -Be ($plan | Get-Figures)
    }

    It 'warns when -MaxSettings costs precision' {
        $null = New-FidelityPlan $bell -MaxSettings 20 -ShotsPerSetting 100 -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '-MaxSettings 20 held the plan to 2,000 shots*'
    }

    It 'takes fewer shots for a better device' {
        Use-Culture de-DE { (New-FidelityPlan $bell -ExpectedFidelity '0.99').Shots } | Should -BeLessThan ((New-FidelityPlan $bell).Shots / 2)
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'a plan above -MaxShots'; Id = 'ShotBudgetExceeded'; Options = @{ Protocol = 'Direct'; MaxShots = 100000 } }
        @{ Case = 'too many settings'; Id = 'LimitExceeded'; Options = @{ Shots = 5000000; ShotsPerSetting = 1 } }
        @{ Case = 'shots beside a precision'; Id = 'InvalidArgument'; Options = @{ Shots = 100; Precision = 0.1 } }
        @{ Case = 'no shots'; Id = 'InvalidArgument'; Options = @{ Shots = 0 } }
        @{ Case = 'less than one setting'; Id = 'InvalidArgument'; Options = @{ Shots = 10; ShotsPerSetting = 100 } }
        @{ Case = 'an expected fidelity that changes nothing'; Id = 'InvalidArgument'; Options = @{ Protocol = 'Global'; ExpectedFidelity = 0.9 } }
    ) {
        { New-FidelityPlan $bell @Options } | Should -Throw -ErrorId "$Id,*"
    }

    It 'shows a plan and its settings in 80 columns, also for 1,000 qubits' {
        $plan = New-Pvm Ghz -Qubits 1000 | New-FidelityPlan -Shots 3
        Get-View $plan Confidence | Should -Match 'Ghz\(1000\) +Optimized +3 '
        (Get-View $plan.Settings Preparation) -replace '\s' | Should -BeLike "*$($plan.Settings[2].Preparation)"
        ($plan.Settings | ConvertTo-Csv)[0] | Should -Be '"Id","Preparation","Shots","Pass","Readout"'
    }

    It 'stops on Ctrl-C' {
        Test-StopsPromptly { $target = New-Pvm Ghz -Qubits 100; 'made'; New-FidelityPlan $target -Shots 1000000 } | Should -BeTrue
    }
}
