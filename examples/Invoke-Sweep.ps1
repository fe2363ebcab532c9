#Requires -Modules QFidelity
<#
.SYNOPSIS
Sweeps the angle of an elegant joint measurement, sharing the points among several machines.
.DESCRIPTION
The simulated devices are made here and run there, and their estimates come back whole. To drive a bench on each machine, send
targets instead and call New-ScriptDevice inside the remote block.
.PARAMETER Session
Open sessions, to PowerShell 7.4 or later.
.PARAMETER Module
The name or path of QFidelity on those machines.
.EXAMPLE
./Invoke-Sweep.ps1 -Session (New-PSSession -HostName lab1, lab2) | Export-Csv ./sweep.csv
#>
param(
    [Parameter(Mandatory)] [Management.Automation.Runspaces.PSSession[]] $Session,
    [double[]] $Theta = (0, 0.3, 0.6, 0.9, 1.2, 1.5),
    [double] $Precision = 0.01,
    [string] $Module = 'QFidelity'
)

$ErrorActionPreference = 'Stop'
$points = @(foreach ($angle in $Theta) {
        [pscustomobject]@{ Theta = $angle; Device = New-Pvm Ejm -Theta $angle | New-SimulatedDevice -GateError 0.02 -ReadoutError 0.01 }
    })

$jobs = for ($machine = 0; $machine -lt $Session.Count; $machine++) {
    $share = @(for ($index = $machine; $index -lt $points.Count; $index += $Session.Count) { $points[$index] })
    Invoke-Command -Session $Session[$machine] -AsJob {
        Import-Module $using:Module
        foreach ($point in $using:share) {
            [pscustomobject]@{ Theta = $point.Theta; Estimate = $point.Device | Invoke-FidelityEstimate -Precision $using:Precision }
        }
    }
}

$jobs | Receive-Job -Wait -AutoRemoveJob | Sort-Object Theta | Select-Object Theta, PSComputerName -ExpandProperty Estimate |
    Select-Object Theta, Fidelity, Lower, Upper, Shots, Seed, PSComputerName
