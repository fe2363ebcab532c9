#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests and packages QFidelity. Needs only the .NET 10 SDK: dotnet tool exec PowerShell ./build.ps1 Test
.PARAMETER Task
Build    leaves the module in out/QFidelity
Test     runs xunit, then Pester against the built module
Fuzz     runs the property tests on new random cases, for about -Minutes
Lint     checks the format and the analyzers of the C#, and the PowerShell sources
Demo     estimates a noisy Bell measurement on the simulator
Bench    runs the benchmarks
Package  writes out/QFidelity.<version>.nupkg
Record   adds what is new in the public surface to tests/Pester/Surface.txt
.PARAMETER Name
For Test, the Pester files to run, without xunit: Test Help New-*. For Bench, the suites to run.
.PARAMETER Host74
Runs Pester on PowerShell 7.4, the oldest that the module supports.
.PARAMETER BothHosts
Runs Pester on this PowerShell and on 7.4, side by side.
.PARAMETER Minutes
For Fuzz, the time after which no new round starts.
.PARAMETER Seed
For Fuzz, the seed of the first round, to repeat a failure.
#>
[CmdletBinding(PositionalBinding = $false)]
param(
    [Parameter(Position = 0)]
    [ValidateSet('Build', 'Test', 'Fuzz', 'Lint', 'Demo', 'Bench', 'Package', 'Record')]
    [string] $Task = 'Build',

    [Parameter(ValueFromRemainingArguments)]
    [string[]] $Name = @(),

    [switch] $Host74,

    [switch] $BothHosts,

    [double] $Minutes = 5,

    [int] $Seed = (Get-Random)
)

$ErrorActionPreference = 'Stop'
foreach ($part in 'Process', 'Module', 'Test', 'Lint') { . "$PSScriptRoot/build/$part.ps1" }

Push-Location -LiteralPath $PSScriptRoot
try {
    switch ($Task) {
        Build { Build-Module }
        Test {
            Build-Module
            $results = @(if (-not $Name) { Invoke-UnitTest }) + @(Invoke-PesterTest -Name $Name -Host74:$Host74 -BothHosts:$BothHosts)
            Write-TestSummary $results
            exit [int]($results.Outcome -contains 'Failed')
        }
        Fuzz { Invoke-Fuzzing $Minutes $Seed }
        Lint {
            Assert-PowerShellSource
            Assert-LineLength
            Assert-CSharpSource
        }
        Demo {
            Build-Module
            Invoke-PowerShell '-Command', 'Import-Module ./out/QFidelity; New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1 | Invoke-FidelityEstimate'
        }
        Bench { Invoke-Native dotnet (@('run', '--project', 'benchmarks', '--configuration', 'Release', '--') + $Name) }
        Package {
            Build-Module
            Invoke-PowerShell '-Command', 'Compress-PSResource -Path ./out/QFidelity -DestinationPath ./out -PassThru | ForEach-Object FullName'
        }
        Record {
            Build-Module
            Invoke-PowerShell '-File', 'build/Update-Surface.ps1'
        }
    }
}
finally {
    Pop-Location
}
