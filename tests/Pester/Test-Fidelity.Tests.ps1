BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $good, $poor = 0.01, 0.5 | ForEach-Object { $bell | New-SimulatedDevice -Depolarizing $_ }
    $estimate = $good | Invoke-FidelityEstimate -Precision 0.05 -Seed 1
}

Describe 'Test-Fidelity' {
    It 'is true only if the lower end reaches the threshold' {
        $estimate | Test-Fidelity -AtLeast $estimate.Lower | Should -BeExactly $true
        $estimate | Test-Fidelity ([Math]::BitIncrement($estimate.Lower)) | Should -BeExactly $false
        Use-Culture de-DE { Test-Fidelity '0.5' -Estimate $estimate } | Should -BeTrue
    }

    It 'judges each piped device, target or estimate' {
        $good, $poor, $estimate | Test-Fidelity 0.8 | Should -Be $true, $false, $true
        $good, $poor | Test-Fidelity 0.8 -Pvm $bell -Seed 1 | Should -Be $true, $false
        $bell, (New-Pvm Computational -Qubits 2) | Test-Fidelity 0.8 -Device $good -Seed 1 | Should -Be $true, $false
    }

    It 'is false when -MaxShots leaves it undecided, and says why' {
        $said = $good | Test-Fidelity 0.98 -MaxShots 20 -Verbose 3>&1 4>&1
        $said[-1] | Should -BeExactly $false
        "$said" | Should -BeLike '*-MaxShots 20*inconclusive*'
    }

    It 'says with -PassThru which of the three it is, also after <Way>' -ForEach @(
        @{ Way = 'ConvertTo-Json'; Copy = { ConvertTo-Json $args[0] -Depth 3 -WarningAction Stop | ConvertFrom-Json } }
        @{ Way = 'Export-Csv'; Copy = { $args[0] | Export-Csv TestDrive:/checks.csv; Import-Csv TestDrive:/checks.csv } }
        @{ Way = 'Export-Clixml'; Copy = { $args[0] | Export-Clixml TestDrive:/checks.xml; Import-Clixml TestDrive:/checks.xml } }
    ) {
        $middling = $bell | New-SimulatedDevice -Depolarizing 0.2 -Label 'bench' | Invoke-FidelityEstimate -Precision 0.05 -Seed 1 -Label 'night'
        $thresholds = 0.5, $middling.Fidelity, 0.99
        $copies = & $Copy @($thresholds | ForEach-Object { $middling | Test-Fidelity $_ -PassThru })

        $copies.Result | Should -BeExactly 'Passed', 'Inconclusive', 'Failed'
        [double[]] $copies.Threshold | Should -Be $thresholds
        $copies[0].Reason | Should -BeNullOrEmpty
        $copies[2].Reason | Should -BeLike '*at least 0.99, but it is lower*'
        foreach ($name in 'Fidelity', 'Lower', 'Upper', 'Confidence', 'Shots') { [double] $copies[2].$name | Should -Be $middling.$name }
        "$($copies[2].Label), $($copies[2].Device), $($copies[2].Simulated)" | Should -Be 'night, bench, True'
    }

    It 'keeps the whole estimate of a live check in what -PassThru gives' {
        $check = $poor | Test-Fidelity 0.9 -PassThru -Seed 1 -Label 'night'
        $check | ConvertTo-Json -WarningAction Stop | Should -Match '"Result": "Failed"'
        Get-View $check Shots | Should -Match 'Failed +Bell: night +0.9 '
        $check | Export-Clixml TestDrive:/check.xml
        (Import-Clixml TestDrive:/check.xml).Estimate | Test-Fidelity 0.9 -PassThru | ForEach-Object Reason | Should -Be $check.Reason
    }

    It 'refuses a threshold in percent' {
        { $estimate | Test-Fidelity 95 } | Should -Throw '*0.95 for 95%*' -ErrorId 'InvalidArgument,*'
    }
}
