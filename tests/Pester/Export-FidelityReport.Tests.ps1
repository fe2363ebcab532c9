BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $device = New-Pvm Ejm -Theta 1 | New-SimulatedDevice -Depolarizing 0.05
    $estimate = $device | Invoke-FidelityEstimate -Precision 0.05 -Seed 1

    function Read-Page([string] $Path) {
        $page = [xml]::new()
        $page.PreserveWhitespace = $true
        $page.LoadXml((Get-Content -LiteralPath $Path -Raw))
        $page
    }
}

Describe 'Export-FidelityReport' {
    BeforeEach { Push-Location (New-Item "TestDrive:/$(New-Guid)" -ItemType Directory) }
    AfterEach { Pop-Location }

    It 'says whether a plan was tested for drift, after CLIXML too: <Passes> passes' -ForEach @(
        @{ Passes = 4; Text = 'None found across 4 passes' }
        @{ Passes = 1; Text = 'Not tested' }
    ) {
        $plan = New-Pvm Bell | New-FidelityPlan -Shots 2400 -Passes $Passes -Seed 1
        $device = New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1
        Invoke-FidelityPlan $plan $device -Seed 1 | Measure-Fidelity $plan | Export-Clixml TestDrive:/passes.xml
        Import-Clixml TestDrive:/passes.xml | Export-FidelityReport "TestDrive:/passes-$Passes.html"
        Get-Content "TestDrive:/passes-$Passes.html" -Raw | Should -BeLike "*$Text*"
    }

    It 'warns <Count> time(s) that <File> will not open as a page' -ForEach @(@{ File = 'report.pdf'; Count = 1 }, @{ File = 'report.HTM'; Count = 0 }) {
        $estimate | Export-FidelityReport $File -WarningVariable warnings -WarningAction SilentlyContinue
        @($warnings -like '*HTML page*').Count | Should -Be $Count
        $File | Should -Exist
    }

    It 'gives a command and a target that repeat <Call>' -ForEach @(
        @{ Call = { $device | Invoke-FidelityEstimate -Precision 0.03 -Confidence 0.8 -PreparationError 0.01, 0.002 -MaxShots 500 -WarningAction Ignore } }
        @{ Call = { $device | Invoke-FidelityEstimate -Protocol Direct -Epsilon 0.05 -Delta 0.05 -Seed -7 } }
        @{ Call = { $device | Assert-Fidelity -AtLeast 0.5 -Seed 2 -PreparationError 0.01 -PassThru } }
        @{ Call = { $counts | Measure-Fidelity -Plan $plan -Confidence 0.99 } }
        @{ Call = { $counts | Measure-Fidelity -Pvm (New-Pvm Ejm -Theta 1) } }
    ) {
        $plan = New-Pvm Ejm -Theta 1 | New-FidelityPlan -Shots 5000 -Seed 1
        $counts = Invoke-FidelityPlan $plan $device -Seed 1
        $first = & $Call
        Use-Culture de-DE { $first | Export-FidelityReport report.html }

        $page = Read-Page report.html
        $target = $page.SelectNodes('//a[@download]') | ForEach-Object {
            Set-Content target.json ([Convert]::FromBase64String($_.href.Split(',')[1])) -AsByteStream
            Import-Pvm target.json
        }
        $again = & ([scriptblock]::Create($page.SelectSingleNode('//pre').InnerText)) 3> $null
        $again | Get-Figures | Should -BeExactly ($first | Get-Figures)
    }

    It 'writes the same page from estimates restored by Import-Clixml, and compares them' {
        $week = 1..3 | ForEach-Object { $device | Invoke-FidelityEstimate -Precision 0.05 -Seed $_ }
        $week | Export-Clixml week.xml
        Export-FidelityReport 'live[1].html' $week -Title '<b>Week & night</b>'
        Import-Clixml week.xml | Export-FidelityReport restored.html -Title '<b>Week & night</b>'

        $page = Read-Page restored.html
        $page.html.InnerText | Should -BeExactly (Read-Page 'live[1].html').html.InnerText
        $page.html.body.h1 | Should -BeExactly '<b>Week & night</b>'
        $page.SelectNodes('//section[@class="comparison"]//tbody/tr/td[1]').InnerText | Should -Be $week.Fidelity.ForEach({ $_.ToString('F4', [cultureinfo]::InvariantCulture) })
    }

    It 'puts the notes of a diagnosis in the page, and none on the console' {
        $large = New-Pvm Ghz -Qubits 30 | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.05 -Seed 1
        $large | Export-FidelityReport report.html 3>&1 | Should -BeNullOrEmpty
        (Read-Page report.html).html.InnerText | Should -Match 'too large for a whole confusion matrix'
    }

    It 'replaces a file only with -Force, and refuses before any shot is spent' {
        Set-Content report.html 'kept'
        $untouched = New-ScriptDevice -Qubits 2 { throw 'A shot was spent.' }
        { Invoke-FidelityEstimate (New-Pvm Bell) $untouched | Export-FidelityReport report.html } | Should -Throw '*-Force*' -ErrorId 'WriteFailed,*'
        $estimate | Export-FidelityReport report.html -Force -WhatIf
        Get-Content report.html | Should -Be 'kept'
        $estimate | Export-FidelityReport report.html -Force
        (Read-Page report.html).html.body.h1 | Should -Be 'Measurement fidelity'
    }

    It 'writes nothing for <Call>' -ForEach @(
        @{ Call = { @() | Export-FidelityReport report.html }; Id = 'InvalidArgument' }
        @{ Call = { @($estimate) * 1001 | Export-FidelityReport report.html }; Id = 'LimitExceeded' }
        @{ Call = { $estimate | Export-FidelityReport absent/report.html }; Id = 'WriteFailed' }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*"
        Get-ChildItem -Force | Should -BeNullOrEmpty
    }

    It 'stops promptly' {
        Test-StopsPromptly {
            $ProgressPreference = 'SilentlyContinue'
            $estimate = New-Pvm Random -Qubits 3 | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.1
            $ProgressPreference = 'Continue'
            @($estimate) * 1000 | Export-FidelityReport (Join-Path ([IO.Path]::GetTempPath()) "$(New-Guid).html")
        } | Should -BeTrue
    }
}
