BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 2400 -Passes 1 -Seed 1
    $counts = Invoke-FidelityPlan $plan (New-ScriptDevice -Qubits 2 { Get-BellAnswer $args[0] 0.1 })
}

Describe 'Measure-Fidelity' {
    It 'gives <Fidelity> for the real counts <Name>, to 0.015' -ForEach @{ Name = 'cczs-0-xxx'; Fidelity = 0.878834 }, @{ Name = 'cczs-2-yyy'; Fidelity = 0.847069 } {
        $folder = Get-SharedPath data/hardware
        $estimate = Import-MeasurementCount "$folder/$Name.csv" | Measure-Fidelity -Pvm (Import-Pvm "$folder/$Name.qasm") -WarningAction Stop
        [Math]::Round($estimate.Fidelity, 6) | Should -Be $Fidelity
        "$($estimate.Shots) $($estimate.SettingCount) $($estimate.Confidence)" | Should -Be '640000 64 0.95'
        $estimate.Lower | Should -BeGreaterOrEqual ($Fidelity - 0.015)
        $estimate.Upper | Should -BeLessOrEqual ($Fidelity + 0.015)
    }

    It 'finds the fidelity of exact counts with a plan or a target, however they bind' {
        $estimates = @(
            $counts | Measure-Fidelity -Plan $plan
            $counts | Measure-Fidelity $plan
            $plan, $plan | Measure-Fidelity -InputObject $counts
            $counts | Measure-Fidelity -Pvm $bell
            $counts | Measure-Fidelity $bell
            $bell, $bell | Measure-Fidelity -InputObject $counts
        )
        $estimates.Protocol | Should -Be (@('Optimized') * 4 + @('Unplanned') * 4)
        $estimates.ForEach({ "$([Math]::Round($_.Fidelity, 9)) $($_.Shots)" }) | Should -Be (@('0.925 2400') * 8)
    }

    It 'takes any objects with the three properties, in any order' {
        $expected = $counts | Measure-Fidelity $plan | Get-Figures
        $counts | ConvertTo-Csv | ConvertFrom-Csv | Sort-Object Shots | Measure-Fidelity $plan | Get-Figures | Should -Be $expected
        $counts | ConvertTo-Json | ConvertFrom-Json -AsHashtable | Measure-Fidelity $plan | Get-Figures | Should -Be $expected
        $counts.ForEach({ @{ preparation = $_.Preparation.ToLower(); outcome = $_.Outcome; shots = [double]$_.Shots } }) | Measure-Fidelity $plan | Get-Figures | Should -Be $expected
    }

    It 'widens the interval for a higher -Confidence' {
        Use-Culture de-DE { ($counts | Measure-Fidelity $plan -Confidence '0.999').Lower } | Should -BeLessThan ($counts | Measure-Fidelity $plan).Lower
    }

    It 'names the inputs that would complete the counts' {
        { $counts | Where-Object Preparation -NotLike 'Y*' | Measure-Fidelity $bell } | Should -Throw "*'Y*Y*complete*" -ErrorId 'IncompleteCounts,*'
        { @() | Measure-Fidelity $bell } | Should -Throw '*no counts*' -ErrorId 'IncompleteCounts,*'
    }

    It 'refuses counts of another size' {
        { $counts | Measure-Fidelity (New-Pvm Ghz -Qubits 3) } | Should -Throw -ErrorId 'QubitMismatch,*'
    }

    It 'names a row <Case>' -ForEach @(
        @{ Case = 'with no outcome'; Row = @{ Preparation = 'Z+Z+'; Shots = 5 }; Message = 'has no Outcome' }
        @{ Case = 'whose outcome is a number'; Row = @{ Preparation = 'Z+Z+'; Outcome = 01; Shots = 5 }; Message = 'quotes' }
        @{ Case = 'with negative shots'; Row = @{ Preparation = 'Z+Z+'; Outcome = '01'; Shots = -5 }; Message = 'negative' }
    ) {
        { $counts[0], $Row | Measure-Fidelity $bell } | Should -Throw "Row 2 *$Message*" -ErrorId 'InvalidCounts,*'
    }
}
