BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    $job = "$RepositoryRoot/examples/Invoke-NightlyCheck.ps1"
}

Describe 'The nightly job in examples/' {
    It 'gives each night its exit code and its JUnit file, and keeps the history' {
        $nights = Invoke-ChildPowerShell -ArgumentList $ModulePath, $job, "$PSScriptRoot/Support/Bench.ps1" {
            param([string] $Module, [string] $Job, [string] $Bench)
            Import-Module $Module
            . $Bench

            # These answers are free of noise, and give a fidelity of 1 - 0.75 * $noise.
            function Invoke-Night([double] $Noise, [double] $AtLeast) {
                $device = New-ScriptDevice -Qubits 2 -Label 'bench A' { if ($Noise -lt 0) { throw 'No light.' } Get-BellAnswer $args[0] $Noise }
                $null = & $Job -Folder ./nightly -Device $device -AtLeast $AtLeast -Precision 0.02 *>&1
                $cases = if (Test-Path ./nightly/junit.xml) { Select-Xml -Path ./nightly/junit.xml '//testcase' }
                "$LASTEXITCODE $($cases.Node.status)".Trim()
            }
            Invoke-Night 0.04 -AtLeast 0.9
            Invoke-Night 0.2 -AtLeast 0.7
            Invoke-Night 0.2 -AtLeast 0.85
            Invoke-Night -1 -AtLeast 0.9
            Invoke-Night 0.2 -AtLeast 0.95
        }
        $nights | Should -Be '0 Passed Skipped', '1 Passed Failed', '2 Inconclusive Passed', '3', '1 Failed Passed'

        $history = Import-Csv TestDrive:/nightly/history.csv
        $history.Result | Should -Be 'Passed', 'Passed', 'Inconclusive', 'Failed'
        $history.Change | Should -Be '', 'Worse', 'Undecided', 'Undecided'
        (Get-ChildItem TestDrive:/nightly/runs | Import-Clixml).Fidelity | Should -Be ([double[]] $history.Fidelity)
        Get-Content TestDrive:/nightly/report.html -Raw | Should -Match '(?s)4 estimates compared.*The fidelity over time.*bench A'
    }

    It 'runs as a scheduler would start it, and ends the process with its exit code' {
        $shell = Get-PowerShellCommand
        $paths = $env:PSModulePath
        try {
            $env:PSModulePath = (Split-Path $ModulePath), $paths -join [IO.Path]::PathSeparator
            $output = & $shell.Program $shell.Arguments -File $job -Folder "$TestDrive/scheduled" -AtLeast 0.9999 2>&1
        }
        finally {
            $env:PSModulePath = $paths
        }
        $LASTEXITCODE | Should -Be 1 -Because "$output"
        Get-Content TestDrive:/scheduled/junit.xml -Raw | Should -Match 'at least 0.9999, but it is lower'
    }
}
