BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 1200 -Seed 1
    $plan | Export-FidelityPlan TestDrive:/run1
    New-FidelityPlan $bell -Protocol Global -Precision 0.1 | Export-FidelityPlan TestDrive:/run2
    $counts = Invoke-FidelityPlan $plan ($bell | New-SimulatedDevice -Depolarizing 0.1)
    $expected = $counts | Measure-Fidelity -Plan $plan | Get-Figures
}

Describe 'Import-FidelityPlan' {
    It 'reads a folder or its plan.json, and scores alike in any culture' {
        foreach ($path in 'TestDrive:/run1', 'TestDrive:/run1/plan.json') {
            Use-Culture de-DE { $counts | Measure-Fidelity -Plan (Import-FidelityPlan $path) } | Get-Figures | Should -Be $expected
        }
    }

    It 'takes wildcards and piped folders' {
        (Import-FidelityPlan TestDrive:/run?).Protocol | Should -Be 'Optimized', 'Global'
        (Get-ChildItem TestDrive:/ -Directory | Import-FidelityPlan).Protocol | Should -Be 'Optimized', 'Global'
    }

    It 'reads a plan that ConvertTo-Json has saved again as <_>' -ForEach 'utf8', 'utf8BOM', 'unicode' {
        Get-Content TestDrive:/run1/plan.json -Raw | ConvertFrom-Json | ConvertTo-Json -Depth 20 | Set-Content TestDrive:/saved.json -Encoding $_
        $counts | Measure-Fidelity -Plan (Import-FidelityPlan TestDrive:/saved.json) | Get-Figures | Should -Be $expected
    }

    It 'refuses an edited plan, another kind of file, and a folder without a plan' {
        (Get-Content TestDrive:/run1/plan.json -Raw).Replace('"X+X+"', '"X+X-"') | Set-Content TestDrive:/edited.json
        { Import-FidelityPlan TestDrive:/edited.json } | Should -Throw '*edited.json*changed*' -ErrorId 'InvalidFile,*'
        foreach ($path in 'TestDrive:/run1/settings.csv', 'TestDrive:/run1/circuits', 'TestDrive:/absent') {
            { Import-FidelityPlan $path } | Should -Throw "*$(Split-Path $path -Leaf)*" -ErrorId 'InvalidFile,*'
        }
    }
}
