BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    $bell = New-Pvm Bell
    $model = $bell | New-SimulatedDevice -Depolarizing 0.1
}

Describe 'Warnings' {
    It 'holds what a live run said, also when warnings are silenced' {
        $estimate = $model | Invoke-FidelityEstimate -MaxShots 300 -Seed 1 -WarningAction SilentlyContinue
        $estimate.Warnings | Should -HaveCount 1
        $estimate.Warnings[0] | Should -BeLike 'The run stopped at -MaxShots 300*'
        $estimate | Out-String | Should -BeLike '*(see Warnings)*'
    }

    It 'holds what scoring said, in Export-Clixml and Export-Csv too' {
        $plan = $bell | New-FidelityPlan -Shots 600 -Seed 1
        $foreign = [pscustomobject]@{ Preparation = 'X+Z+'; Outcome = '00'; Shots = 1 }
        $counts = @(Invoke-FidelityPlan $plan $model -Seed 1) + $foreign
        $estimate = $counts | Measure-Fidelity -Plan $plan -WarningVariable said -WarningAction SilentlyContinue
        $estimate.Warnings | Should -Be $said.Message
        $estimate | Export-Clixml TestDrive:/estimate.xml
        (Import-Clixml TestDrive:/estimate.xml).Warnings | Should -BeLike '*no setting for*'
        ($estimate | ConvertTo-Csv | ConvertFrom-Csv).Warnings | Should -BeLike '*no setting for*'
    }

    It 'is empty when nothing was said' {
        $estimate = $model | Invoke-FidelityEstimate -Precision 0.1 -Seed 1
        $estimate.Warnings.Count | Should -Be 0
        $estimate | Out-String | Should -Not -BeLike '*Warnings*'
    }
}
