# Runs Pester files in this process, and writes one result a test as JSON.
param([string] $Report, [Parameter(ValueFromRemainingArguments)] [string[]] $Files)

$root = Split-Path $PSScriptRoot
$Report = Join-Path $root $Report

# Jobs, runspaces and child processes find this Pester too. A host started by another PowerShell inherits that one's modules, so its own go first.
$env:PSModulePath = (Join-Path $root 'out/tools/Modules'), (Join-Path $PSHOME 'Modules') -join [IO.Path]::PathSeparator
$env:POWERSHELL_TELEMETRY_OPTOUT = '1'
Import-Module Pester -ErrorAction Stop
Write-Host "Pester $((Get-Module Pester).Version) on PowerShell $($PSVersionTable.PSVersion)"

$configuration = New-PesterConfiguration
$configuration.Run.Path = $Files
$configuration.Run.PassThru = $true
# A test with this tag is slow, and does not depend on the version of PowerShell.
if ($env:QFIDELITY_SECOND_HOST) { $configuration.Filter.ExcludeTag = 'OneHost' }
$configuration.TestRegistry.Enabled = $false
$ProgressPreference = 'SilentlyContinue'
$run = Invoke-Pester -Configuration $configuration

# A file or block can fail outside any test: in discovery, BeforeAll or AfterAll.
$broken = @($run.FailedContainers) + @($run.FailedBlocks) | Where-Object ErrorRecord
$results = foreach ($item in @($run.Tests | Where-Object ShouldRun) + @($broken)) {
    $outcome = switch ($item.Result) { Passed { 'Passed' } { $_ -in 'Skipped', 'Inconclusive' } { 'Skipped' } default { 'Failed' } }
    @{ Name = "$($item.ExpandedPath ?? $item.Item)"; Outcome = $outcome; Reason = "$($item.ErrorRecord)" -replace '^is skipped,? (because )?' }
}
ConvertTo-Json @($results) | Set-Content -LiteralPath $Report
