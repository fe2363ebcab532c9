BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell

    # Depolarizing p costs a Bell measurement 3p/4.
    function Get-Run([double] $Noise, [int] $Seed, [hashtable] $Options = @{}) {
        $bell | New-SimulatedDevice -Depolarizing $Noise | Invoke-FidelityEstimate -Precision 0.02 -Seed $Seed @Options
    }
    $poor, $good, $again = (Get-Run 0.2 1), (Get-Run 0.04 2), (Get-Run 0.04 3)
}

Describe 'Compare-Fidelity' {
    It 'gives after less before, within an interval that holds the true change' {
        $change = Compare-Fidelity $poor $good -WarningAction Stop
        $change.Result | Should -BeExactly 'Better'
        $change.Difference | Should -Be ($good.Fidelity - $poor.Fidelity)
        $change.Confidence | Should -Be 0.9
        Assert-Covers $change 0.12
        Get-View $change After | Should -Match 'Better +\+0\.1'
    }

    It 'holds each piped estimate against one' {
        $changes = $poor, $again, $good | Compare-Fidelity $good
        $changes.Result | Should -Be 'Worse', 'Undecided', 'Undecided'
        Assert-Covers $changes[0] -0.12
        ($changes[0] | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json).Result | Should -BeExactly 'Worse'
    }

    It 'refuses a confidence that the estimates cannot give, and names one that would' {
        { Compare-Fidelity $poor $good -Confidence 0.95 } | Should -Throw '*-Confidence 0.975*' -ErrorId 'InvalidArgument,*'
        $surer = 0.2, 0.04 | ForEach-Object { Get-Run $_ 4 @{ Confidence = 0.975 } }
        (Compare-Fidelity @surer -Confidence 0.95).Confidence | Should -Be 0.95
        (Compare-Fidelity $poor $good -Confidence 0.8).Confidence | Should -Be 0.9
    }

    It 'refuses targets of different sizes' {
        $ghz = New-Pvm Ghz -Qubits 3 | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.1
        { Compare-Fidelity $good $ghz } | Should -Throw '*2 qubit*3 qubit*' -ErrorId 'QubitMismatch,*'
    }

    It 'warns of <Said>' -ForEach @(
        @{ Said = 'not defined alike'; Other = { New-Pvm Ejm | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.1 -Seed 1 } }
        @{ Said = 'The run after warned*-MaxShots'; Other = { Get-Run 0.2 1 @{ MaxShots = 50; WarningAction = 'Ignore' } } }
        @{ Said = 'loses shots'; Other = { $bell | New-SimulatedDevice -Loss 0.1 | Invoke-FidelityEstimate -Precision 0.1 -Seed 1 } }
        @{ Said = 'different preparation errors'; Other = { Get-Run 0.2 1 @{ PreparationError = 0.01 } } }
        @{ Said = 'before is of a simulation'; Other = { Invoke-FidelityEstimate $bell (New-ScriptDevice -Qubits 2 { Get-BellAnswer $args[0] 0.1 }) -Precision 0.1 -Seed 1 } }
    ) {
        $null = Compare-Fidelity $good (& $Other) -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -HaveCount 1
        "$warnings" | Should -BeLike "*$Said*"
    }

    It 'takes a renamed target from a file as the same' {
        New-Pvm Bell -Label 'old name' | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.02 -Seed 1 | Export-Clixml TestDrive:/old.xml
        (Compare-Fidelity (Import-Clixml TestDrive:/old.xml) $poor -WarningAction Stop).Result | Should -Be 'Worse'
    }
}
