BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    $files = Use-Culture de-DE { & "$RepositoryRoot/examples/Invoke-PaperExperiment.ps1" 'TestDrive:/paper[1]' -Quick }

    function Read-Table([string] $Name) { Import-Csv -LiteralPath "TestDrive:/paper[1]/$Name.csv" }
    function Assert-Near([double] $Actual, [double] $Expected, [double] $Within) { [Math]::Abs($Actual - $Expected) | Should -BeLessOrEqual $Within -Because "$Actual should be $Expected" }
}

Describe 'Invoke-PaperExperiment.ps1 -Quick' {
    It 'draws every chart that the manual shows' {
        $charts = $files.Where({ $_.Extension -eq '.svg' })
        (Get-ChildItem -LiteralPath "$RepositoryRoot/docs/images" -Filter *.svg).Name | Should -BeIn $charts.Name
        foreach ($chart in $charts) {
            $svg = [xml](Get-Content -LiteralPath $chart.FullName -Raw)
            $svg.GetElementsByTagName('text').Count | Should -BeGreaterThan 8
            $svg.OuterXml | Should -Not -MatchExactly 'NaN|Infinity|Exception'
        }
    }

    It 'finds 1 - 3p/4 for Bell, from 8,000 shots under Efficient' {
        $rows = Read-Table bell-sweep
        $rows.Count | Should -Be 6
        foreach ($row in $rows) { Assert-Near $row.Exact (1 - 0.75 * $row.Depolarizing) 1e-12 }

        # A score is 1 or -1, so a run's standard error is at most 1/sqrt(8000).
        foreach ($row in $rows.Where({ $_.Protocol -eq 'Efficient' })) {
            Assert-Near $row.Mean $row.Exact (4 / [Math]::Sqrt(8000 * $row.Runs))
            $row.MedianShots | Should -Be 8000
        }
    }

    It 'has a histogram as wide as its draws and shots predict' {
        $row = (Read-Table bell-histogram-summary).Where({ $_.Protocol -eq 'Efficient' })[0]

        # A draw varies by 3p^2/16. A shot of XX or YY adds 1 - 0.9^2, and one of ZZ half that, since II prepares the same states.
        $deviation = [Math]::Sqrt((3 * 0.01 / 16 + 0.19 * 2.5 / 4) / 8000)
        Assert-Near $row.Deviation $deviation (4 * $deviation / [Math]::Sqrt(2 * $row.Runs))
    }

    It 'takes exactly the draws that it plots' {
        # At pi/2 a draw is one shot under Efficient and six under Direct.
        (Read-Table ejm-convergence-pi2).Where({ $_.Draws }).MedianShots | Should -Be 125, 750, 8000, 48000
    }

    It 'counts the angles below five times the mean' {
        [double[]] $shots = (Read-Table ejm-shots).Where({ $_.Protocol -eq 'Efficient' }).Shots
        $share = @($shots -lt 5 * [Linq.Enumerable]::Average($shots)).Count / $shots.Count
        Assert-Near (Read-Table ejm-shots-summary).Where({ $_.Protocol -eq 'Efficient' })[0].ShareBelowFiveMeans $share 0
    }

    It 'gives <Shots> shots in <Table>' -ForEach @(
        @{ Table = 'ejm-bounds'; Filter = { $_.Protocol -eq 'Efficient' -and [Math]::Round(6 * $_.Theta / [Math]::PI, 6) -in 0, 2, 3 }; Shots = 38000, 571717, 8000 }
        @{ Table = 'cost-ghz'; Filter = { $_.Protocol -ne 'Optimized' -and $_.Qubits -eq 3 }; Shots = 8000, 192000, 150 }
        @{ Table = 'shots'; Filter = { $_.Protocol -eq 'Efficient' -and $_.Target -eq 'Bell' }; Shots = 1600000 }
    ) {
        (Read-Table $Table).Where($Filter).ForEach({ [Math]::Round([double]($_.ExpectedShots ?? $_.Shots)) }) | Should -Be $Shots
    }

    It 'finds no draw that varies more under Efficient, and 3p^2/16 for both under depolarizing noise' {
        $rows = Read-Table draw-variance
        foreach ($row in $rows) { [double]$row.Efficient | Should -BeLessThan (1e-6 + $row.Direct) }
        $even = $rows.Where({ $_.Noise -eq 'Depolarizing 0.1' })
        $even.Count | Should -Be 2
        foreach ($variance in $even.Efficient + $even.Direct) { Assert-Near $variance (3 * 0.01 / 16) 1e-6 }
    }

    It 'agrees with the reference variances' {
        $devices = (Get-Content -LiteralPath (Get-SharedPath reference/values.json) -Raw | ConvertFrom-Json).devices
        $rows = Read-Table draw-variance
        $rows.Count | Should -Be $devices.Count
        foreach ($at in 0..($rows.Count - 1)) {
            Assert-Near $rows[$at].Fidelity $devices[$at].exactFidelity 1e-6
            foreach ($protocol in 'Efficient', 'Direct') { Assert-Near $rows[$at].$protocol $devices[$at].drawVariance.$protocol 1e-6 }
        }
    }
}
