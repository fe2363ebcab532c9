BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    . "$PSScriptRoot/Support/SshServer.ps1"
    $target = New-Pvm Ejm -Theta 0.5 -Label 'lab <1>'
    $device = New-SimulatedDevice $target -Misalignment 0.1 -ReadoutError 0.01, 0.02
    $plan = New-FidelityPlan $target -Shots 2000 -Seed 1
    $estimate = Invoke-FidelityPlan $plan $device -Seed 2 | Measure-Fidelity $plan

    # Uses each kind of object, by name, by position and from the pipeline, and hands them all back.
    $use = {
        param($Module, $Target, $Device, $Plan, $Estimate)
        Import-Module $Module
        $rows = $Plan | Invoke-FidelityPlan -Device $Device -Seed 2
        @{
            Measured = $rows | Measure-Fidelity $Plan
            Live     = Invoke-FidelityEstimate $Target $Device -Precision 0.1 -Seed 3
            Piped    = $Device | Invoke-FidelityEstimate -Precision 0.1 -Seed 3
            Verdicts = $Estimate, $Device | Test-Fidelity 0.7
            Rows     = $rows
            Plan     = $Plan
            Device   = $Device
        }
    }

    function Assert-Whole([hashtable] $Result) {
        $live = $device | Invoke-FidelityEstimate -Precision 0.1 -Seed 3 | Get-Figures
        $Result.Live, $Result.Piped | Get-Figures | Should -Be $live, $live
        $Result.Verdicts | Should -Be $true, $true
        $Result.Measured | Test-Fidelity 0.7 | Should -BeTrue
        $Result.Measured, ($Result.Rows | Measure-Fidelity -Plan $Result.Plan), (Invoke-FidelityPlan $Result.Plan $Result.Device -Seed 2 | Measure-Fidelity $plan) |
            Get-Figures | Should -Be (@($estimate | Get-Figures) * 3)
    }

    # A session with only PowerShell's built-in type data, as one over SSH has, for machines without sshd.
    function New-ChildSession {
        $runspace = [runspacefactory]::CreateOutOfProcessRunspace([Management.Automation.Runspaces.TypeTable]::LoadDefaultTypeFiles())
        $runspace.Open()
        [Management.Automation.Runspaces.PSSession]::Create($runspace, 'Process', $null)
    }

    $arguments = $ModulePath, $target, $device, $plan, $estimate
}

Describe 'Plans, simulated devices and estimates' {
    It 'bind after Export-Clixml' {
        $arguments | Export-Clixml TestDrive:/all.xml
        $copies = Import-Clixml TestDrive:/all.xml
        Assert-Whole (& $use @copies)
        $copies[3].Settings[0].ToQasm() | Should -Be $plan.Settings[0].ToQasm()
    }

    It 'bind in a job, and after it' {
        Assert-Whole (Start-Job $use -ArgumentList $arguments | Receive-Job -Wait -AutoRemoveJob -ErrorAction Stop)
    }

    It 'bind in ForEach-Object -Parallel' {
        $text = "$use"
        $results = 1, 2 | ForEach-Object -Parallel { $copies = $using:arguments; & ([scriptblock]::Create($using:text)) @copies }
        $results.Count | Should -Be 2
        $results.ForEach({ Assert-Whole $_ })
    }
}

Describe 'A session over <Transport>' -ForEach @{ Transport = 'SSH' }, @{ Transport = 'a pipe to a child process' } {
    BeforeAll {
        $server, $sessions = $null, @()
        $absent = if ($Transport -eq 'SSH') { Get-SshObstacle }
        if ($Transport -ne 'SSH') { $sessions = 1, 2 | ForEach-Object { New-ChildSession } }
        elseif (-not $absent) {
            $server = Start-SshServer (Join-Path $TestDrive 'ssh')
            $sessions = New-SshSession $server -Count 2
        }
    }

    BeforeEach { if ($absent) { Skip-WithoutTool $absent } }

    AfterAll {
        $sessions.ForEach({ $_.Runspace.Dispose() })
        if ($server) { Stop-SshServer $server }
    }

    It 'binds every kind of object, before and after it has the module' {
        foreach ($time in 1, 2) { Assert-Whole (Invoke-Command -Session $sessions[0] $use -ArgumentList $arguments -ErrorAction Stop) }
    }

    It 'sends on what came back from another session or from a file' {
        $arguments | Export-Clixml TestDrive:/sent.xml
        $fromFile = Import-Clixml TestDrive:/sent.xml
        $fromSession = Invoke-Command -Session $sessions[0] { $args } -ArgumentList $fromFile
        Assert-Whole (Invoke-Command -Session $sessions[1] $use -ArgumentList $fromSession -ErrorAction Stop)
    }

    It 'binds an object that lies inside another' {
        $inner = [Tuple]::Create($device, $estimate)
        Invoke-Command -Session $sessions[0] -ErrorAction Stop {
            Import-Module $using:ModulePath
            $pair = $using:inner
            $pair.Item1, $pair.Item2 | Test-Fidelity 0.7
            (Invoke-FidelityEstimate -Device $pair.Item1 -Precision 0.1 -Seed 3).Fidelity
        } | Should -Be $true, $true, ($device | Invoke-FidelityEstimate -Precision 0.1 -Seed 3).Fidelity
    }

    It 'returns objects that keep their methods, and show no stored state' {
        $back = Invoke-Command -Session $sessions[0] { $args } -ArgumentList $target, $estimate
        $back[0].GetState('10') | Should -Be $target.GetState('10')
        ($back[1] | ConvertTo-Csv) + ($back[1] | ConvertTo-Json) + ($back[1] | Format-List * | Out-String) | Should -Not -Match 'QFidelityState'
    }

    It 'takes a share of the sweep in examples/' {
        $rows = & "$RepositoryRoot/examples/Invoke-Sweep.ps1" -Session $sessions -Module $ModulePath -Theta 1.5, 0, 0.5 -Precision 0.05
        $rows.Theta | Should -Be 0, 0.5, 1.5
        foreach ($row in $rows) {
            $repeated = New-Pvm Ejm -Theta $row.Theta | New-SimulatedDevice -GateError 0.02 -ReadoutError 0.01 | Invoke-FidelityEstimate -Precision 0.05 -Seed $row.Seed
            $row.Fidelity | Should -Be $repeated.Fidelity
        }
    }
}

Describe 'examples/' {
    It 'has an acceptance suite that passes' {
        Invoke-ChildPowerShell -ArgumentList $ModulePath, "$RepositoryRoot/examples/Acceptance.Tests.ps1" {
            Import-Module $args[0]
            $run = Invoke-Pester $args[1] -Output None -PassThru
            "$($run.Result) $($run.PassedCount) $($run.Failed.ErrorRecord)".Trim()
        } | Should -Be 'Passed 4'
    }
}
