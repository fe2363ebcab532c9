BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $model = $bell | New-SimulatedDevice -Depolarizing 0.1
    $bench = New-ScriptDevice -Qubits 2 -Label 'bench A' { Get-BellAnswer $args[0] 0.1 }
    $plan = $bell | New-FidelityPlan -Shots 600 -Seed 1
    $rehearsal = Invoke-FidelityPlan $plan $model -Seed 1

    function Get-Origin([Parameter(ValueFromPipeline)] [object] $Estimate) {
        process { "$($Estimate.Label) | $($Estimate.Device) | $($Estimate.Simulated)" }
    }
}

Describe 'An estimate' {
    It 'names its run and its device, and says whether that was simulated' {
        $start = Get-Date
        $estimates = $model, $bench | Invoke-FidelityEstimate $bell -Precision 0.1 -Label 'night 1'
        $estimates | Get-Origin | Should -Be 'night 1 | simulated Bell (noise: Depolarizing 0.1) | True', 'night 1 | bench A | False'
        $estimates[0].Time | Should -BeGreaterOrEqual $start
        $estimates[1].Time | Should -BeLessOrEqual (Get-Date)
        $bench | Assert-Fidelity 0.5 -Pvm $bell -Label 'check' -PassThru | Get-Origin | Should -Be 'check | bench A | False'
    }

    It 'keeps all that through Export-Clixml, as a device keeps its label' {
        $bell | New-SimulatedDevice -Label 'model <1>' | Export-Clixml TestDrive:/device.xml
        $estimate = Import-Clixml TestDrive:/device.xml | Invoke-FidelityEstimate -Precision 0.1 -Label 'θ'
        $estimate | Export-Clixml TestDrive:/estimate.xml
        $copy = Import-Clixml TestDrive:/estimate.xml
        $copy | Get-Origin | Should -Be 'θ | model <1> | True'
        $copy.Time | Should -Be $estimate.Time
    }

    It 'knows a rehearsal for one, <Way>' -ForEach @(
        @{ Way = 'piped and sorted'; Rows = { $rehearsal | Sort-Object Outcome } }
        @{ Way = 'from a file of Export-Clixml'; Rows = { $rehearsal | Export-Clixml TestDrive:/rows.xml; Import-Clixml TestDrive:/rows.xml } }
    ) {
        & $Rows | Measure-Fidelity $plan | Get-Origin | Should -Be ' | simulated Bell (noise: Depolarizing 0.1) | True'
    }

    It 'is simulated if any of its counts are, and not because earlier counts were' {
        $real = Invoke-FidelityPlan $plan $bench
        Measure-Fidelity $plan -InputObject ($real + $rehearsal) | Get-Origin | Should -BeLike ' | bench A and simulated Bell* | True'
        $real | Measure-Fidelity $plan | Get-Origin | Should -Be ' | bench A | False'
    }

    It 'is told what counts from a file do not say' {
        $rows = $rehearsal | ConvertTo-Csv | ConvertFrom-Csv
        $rows | Measure-Fidelity $plan | Get-Origin | Should -Be ' |  | False'
        $rows | Measure-Fidelity $plan -Label 'job 7' -DeviceName 'aer' -Simulated | Get-Origin | Should -Be 'job 7 | aer | True'
    }

    It 'takes the time <_> alike in every culture' -ForEach '2026-03-04T13:30Z', '2026-03-04 15:30 +02:00', ([datetime]::new(2026, 3, 4, 13, 30, 0, [DateTimeKind]::Utc)) {
        $given = $_
        $estimate = Use-Culture de-DE { $rehearsal | Measure-Fidelity $plan -Time $given }
        $estimate.Time.ToUniversalTime().ToString('s') | Should -Be '2026-03-04T13:30:00'
    }

    It 'refuses <_> as a time' -ForEach '03/04/2026', '2026-13-04', 20260304 {
        $given = $_
        { $rehearsal | Measure-Fidelity $plan -Time $given } | Should -Throw '*year first*'
    }

    It 'of the first release has only its time' {
        $old = Import-Clixml -LiteralPath "$RepositoryRoot/tests/Stored/estimate.v1.xml"
        $old | Get-Origin | Should -Be ' |  | False'
        $old.Time | Should -BeLessThan (Get-Date)
    }
}
