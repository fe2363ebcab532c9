BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 1200 -Seed 1
    $noisy = $bell | New-SimulatedDevice -Depolarizing 0.1
}

Describe 'Invoke-FidelityPlan' {
    It 'gives each setting its shots, as flat rows' {
        $rows = Invoke-FidelityPlan -Plan $plan -Device $noisy
        foreach ($setting in $plan.Settings) { ($rows | Where-Object Preparation -EQ $setting.Preparation | Measure-Object Shots -Sum).Sum | Should -Be $setting.Shots }
        ($rows | ConvertTo-Csv)[0] | Should -Be '"Preparation","Outcome","Shots"'
    }

    It 'binds by name, position or pipeline, and repeats only by -Seed' {
        $expected = Invoke-FidelityPlan -Plan $plan -Device $noisy -Seed 2
        Invoke-FidelityPlan $plan $noisy -Seed 2 | Should -Be $expected
        $plan | Invoke-FidelityPlan -Device $noisy -Seed 2 | Should -Be $expected
        $plan | Invoke-FidelityPlan $noisy -Seed 2 | Should -Be $expected
        $noisy, $noisy | Invoke-FidelityPlan $plan -Seed 2 | Should -Be ($expected + $expected)
        $plan, $plan | Invoke-FidelityPlan -Device $noisy -Seed 2 | Should -Be ($expected + $expected)
        "$(Invoke-FidelityPlan $plan $noisy)" | Should -Not -Be "$(Invoke-FidelityPlan $plan $noisy)"
    }

    It 'refuses a device of another size' {
        { Invoke-FidelityPlan $plan (New-ScriptDevice -Qubits 3 { throw 'A shot was taken.' }) } | Should -Throw -ErrorId 'QubitMismatch,*'
    }

    It 'shows rows of 1,000 qubits whole in 80 columns' {
        $wide = New-Pvm Ghz -Qubits 1000
        $row = New-FidelityPlan $wide -Shots 1 | Invoke-FidelityPlan -Device (New-SimulatedDevice $wide)
        $view = Get-View $row 'Outcome\s+Shots'
        ($view -replace '[^01]').Length | Should -Be 1001
    }
}
