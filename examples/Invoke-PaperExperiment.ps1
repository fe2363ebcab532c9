#Requires -Version 7.4
<#
.SYNOPSIS
Runs the numerical experiments of Zanqiu Shen and Kun Wang, "Fidelity Estimation of Entangled Measurements with Local States" (arXiv:2312.13730).

.DESCRIPTION
Each experiment uses only QFidelity's public cmdlets, and writes its figures as CSV and its charts as SVG. The Optimized protocol is added
wherever it can be compared. Import the module first, unless it is installed. The files that were written are returned.

.EXAMPLE
./examples/Invoke-PaperExperiment.ps1 ./paper

.EXAMPLE
./examples/Invoke-PaperExperiment.ps1 ./paper -Experiment BellSweep, DrawVariance -Quick
#>
[CmdletBinding()]
param(
    # The folder to write to. It is created if need be, and files of the same names in it are replaced.
    [Parameter(Mandatory)]
    [string] $Path,

    # The experiments to run. The default is all.
    [ValidateSet('BellSweep', 'BellHistogram', 'EjmConvergence', 'EjmShots', 'EjmBounds', 'CostByQubits', 'DrawVariance', 'Shots')]
    [string[]] $Experiment,

    # Fewer runs and points, to see within seconds that it works.
    [switch] $Quick,

    # Another seed gives independent runs. An experiment's figures do not depend on which others are run.
    [ValidateRange(0, 1000000)]
    [int] $Seed = 1
)

$ErrorActionPreference = 'Stop'
$Experiment ??= $MyInvocation.MyCommand.Parameters.Experiment.Attributes.ValidValues -ne $null
$folder = [IO.Directory]::CreateDirectory($PSCmdlet.GetUnresolvedProviderPathFromPSPath($Path)).FullName
foreach ($part in 'Charts', 'Runs', 'Bell', 'Ejm', 'Comparison', 'DrawVariance') { . (Join-Path $PSScriptRoot 'paper' "$part.ps1") }

# Export-Csv and the -f operator write numbers in the current culture.
$culture = [cultureinfo]::CurrentCulture
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
try {
    foreach ($name in $Experiment) {
        Write-Progress 'Reproducing the paper' $name
        $random = [Random]::new($Seed)
        & {
            $ProgressPreference = 'SilentlyContinue'
            & "Invoke-$name"
        }
    }
}
finally {
    [cultureinfo]::CurrentCulture = $culture
    Write-Progress 'Reproducing the paper' -Completed
}
