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

Describe 'Consistent' {
    BeforeAll {
        $states = 'X+', 'X-', 'Y+', 'Y-', 'Z+', 'Z-'
        $honest = foreach ($first in $states) {
            foreach ($second in $states) {
                # A perfect Bell measurement: bit 0 is the XX parity, bit 1 the ZZ parity, and YY is minus their product.
                $odd = [int]($first[1] -ne $second[1])
                $outcomes = switch ("$($first[0])$($second[0])") {
                    'XX' { "${odd}0", "${odd}1" }
                    'ZZ' { "0$odd", "1$odd" }
                    'YY' { "0$(1 - $odd)", "1$odd" }
                    default { '00', '01', '10', '11' }
                }
                $outcomes | ForEach-Object { [pscustomobject]@{ Preparation = "$first$second"; Outcome = $_; Shots = 1000 / $outcomes.Count } }
            }
        }
        $labels = @{ 'Z+Z+' = 'Z+Z-'; 'Z+Z-' = 'Z+Z+' }
        $swapped = $honest | Select-Object @{ Name = 'Preparation'; Expression = { $labels[$_.Preparation] ?? $_.Preparation } }, Outcome, Shots
        $wrong = $swapped | Measure-Fidelity -Pvm $bell -WarningAction SilentlyContinue
    }

    It 'is true for counts that a device can give' {
        $estimate = $honest | Measure-Fidelity -Pvm $bell
        $estimate.Consistent | Should -BeTrue
        $estimate.CertifiesEntanglement | Should -BeTrue
    }

    It 'is null for a table with no spare row' {
        ($honest | Where-Object Preparation -NotMatch '[XY]-' | Measure-Fidelity -Pvm $bell).Consistent | Should -Be $null
    }

    It 'is false for swapped rows, which are named, also after Import-Clixml' {
        $wrong | Export-Clixml TestDrive:/wrong.xml
        foreach ($estimate in $wrong, (Import-Clixml TestDrive:/wrong.xml)) {
            $estimate.Consistent | Should -BeExactly $false
            $estimate.Warnings | Should -BeLike '*Z+Z+ and Z+Z- are swapped*'
            $estimate | Out-String | Should -BeLike '*(inconsistent)*'
        }
    }

    It 'lets inconsistent counts certify nothing and pass no check' {
        $wrong.Lower | Should -BeGreaterThan 0.6
        $wrong.CertifiesEntanglement | Should -BeFalse
        { $wrong | Assert-Fidelity -AtLeast 0.6 } | Should -Throw '*inconsistent*swapped*' -ErrorId 'FidelityInconclusive,*'
        $wrong | Test-Fidelity -AtLeast 0.6 -WarningVariable said -WarningAction SilentlyContinue | Should -BeFalse
        "$said" | Should -BeLike '*inconsistent*'
    }
}
