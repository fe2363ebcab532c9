#Requires -Version 7.4
<#
.SYNOPSIS
A job to copy: measures a device, checks it against a threshold and against the run before, and keeps the history.
.DESCRIPTION
The exit code is 0 if all is well, 1 if the device is below the threshold or worse than before, 2 if it is too near the
threshold to tell, and 3 if the job itself failed.
.PARAMETER Folder
Gets junit.xml, history.csv, report.html, and each run's estimate in runs/.
.PARAMETER Target
The measurement that the device should perform: a Bell measurement by default.
.PARAMETER Device
A simulated one by default. Put your New-ScriptDevice in its place.
.EXAMPLE
pwsh -File ./Invoke-NightlyCheck.ps1 -Folder ./nightly -AtLeast 0.9
#>
param(
    [string] $Folder = './nightly',
    [double] $AtLeast = 0.9,
    [double] $Precision = 0.01,
    [object] $Target,
    [object] $Device
)

$ErrorActionPreference = 'Stop'
trap {
    Write-Error $_ -ErrorAction Continue
    exit 3
}

# Under pwsh -File, a script that loads its modules with #Requires loses its exit code.
Import-Module Pester -MinimumVersion 5.2
$Target ??= New-Pvm Bell
$Device ??= New-SimulatedDevice $Target -GateError 0.01 -ReadoutError 0.005 -Label 'bench model'

# Last night's results must not stand for tonight's if the bench fails.
$runs = (New-Item (Join-Path $Folder 'runs') -ItemType Directory -Force).FullName
$junit = Join-Path (Split-Path $runs) 'junit.xml'
Remove-Item -LiteralPath $junit -ErrorAction Ignore
$earlier = @(Get-ChildItem -LiteralPath $runs -Filter *.xml | Sort-Object Name | Select-Object -Last 29 | Import-Clixml)

# A job that runs every night has many chances of a false alarm, so it asks for a high confidence.
$estimate = Invoke-FidelityEstimate $Target $Device -Precision $Precision -Confidence 0.995 -MaxShots 500000 -Label nightly
$name = $estimate.Time.ToUniversalTime().ToString('yyyyMMdd-HHmmss-fff', [cultureinfo]::InvariantCulture)
$estimate | Export-Clixml -LiteralPath (Join-Path $runs "$name.xml")

$check = $estimate | Test-Fidelity -AtLeast $AtLeast -PassThru
$change = if ($earlier) { Compare-Fidelity $earlier[-1] $estimate }

$columns = @{ Name = 'Time'; Expression = { $_.Time.ToUniversalTime().ToString('u') } },
    'Result', 'Threshold', 'Fidelity', 'Lower', 'Upper', 'Shots', 'Device', 'Simulated', 'Warnings',
    @{ Name = 'Change'; Expression = { $change.Result } }
$check | Select-Object $columns | Export-Csv -LiteralPath (Join-Path $Folder 'history.csv') -Append
$earlier + $estimate | Export-FidelityReport (Join-Path $Folder 'report.html') -Title 'Nightly check' -Force

# Pester writes the two verdicts in the form that CI systems show.
$suite = {
    param([object] $Check, [object] $Change)

    Describe 'The nightly run' {
        It 'meets its threshold' {
            if ($Check.Result -eq 'Inconclusive') { Set-ItResult -Inconclusive -Because $Check.Reason }
            if ($Check.Result -eq 'Failed') { throw $Check.Reason }
        }

        It 'is no worse than the run before' -Skip:(-not $Change) {
            if ($Change.Result -eq 'Worse') { throw "$Change" }
        }
    }
}
$pester = New-PesterConfiguration
$pester.Run.Container = New-PesterContainer -ScriptBlock $suite -Data @{ Check = $check; Change = $change }
$pester.TestResult.Enabled = $true
$pester.TestResult.OutputFormat = 'JUnitXml'
$pester.TestResult.OutputPath = $junit
Invoke-Pester -Configuration $pester

$check
if ($check.Result -eq 'Failed' -or $change.Result -eq 'Worse') { exit 1 }
if ($check.Result -eq 'Inconclusive') { exit 2 }
exit 0
