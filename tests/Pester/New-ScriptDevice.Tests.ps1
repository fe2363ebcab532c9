BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 1200 -Seed 1
    $expected = $plan.Settings | ForEach-Object {
        $preparation = $_.Preparation
        (Get-BellAnswer $_).GetEnumerator().Where({ $_.Value }).ForEach({ [QFidelity.CountRow]::new($preparation, $_.Key, $_.Value) })
    }
    function Get-Failure([scriptblock] $Script) { try { $null = Invoke-FidelityPlan $plan (New-ScriptDevice -Qubits 2 $Script) } catch { $_ } }
}

Describe 'New-ScriptDevice' {
    It 'says how to reach the setting when a count is null' {
        "$(Get-Failure { param($Preparation, $Shots) @{ '00' = $Shots } })" | Should -BeLike '*param($Setting)*'
    }

    It 'takes answers given <Way>' -ForEach @(
        @{ Way = 'one setting at a time'; Options = @{}; Script = { param($Setting) Get-BellAnswer $Setting } }
        @{ Way = 'for a batch'; Options = @{ Batch = $true }; Script = { param($Settings) foreach ($setting in $Settings) { Get-BellAnswer $setting } } }
        @{ Way = 'for a batch, as one list'; Options = @{ Batch = $true }; Script = { , @($args[0].ForEach({ Get-BellAnswer $_ })) } }
        @{ Way = 'by ConvertFrom-Json'; Options = @{}; Script = { Get-BellAnswer $args[0] | ConvertTo-Json | ConvertFrom-Json } }
        @{ Way = 'by a remote session'; Options = @{}; Script = { [pscustomobject](Get-BellAnswer $args[0]) | Add-Member RunspaceId (New-Guid) -PassThru } }
        @{ Way = 'among stray output'; Options = @{}; Script = { 'Moving the stage'; 0; $null; Get-Item TestDrive:/; Get-BellAnswer $args[0]; $true } }
        @{ Way = 'after errors that the script handled'; Options = @{}; Script = { try { throw 'retry' } catch { Get-Item absent -ErrorAction SilentlyContinue }; Get-BellAnswer $args[0] } }
        @{ Way = 'before a stray break'; Options = @{}; Script = { Get-BellAnswer $args[0]; break } }
        @{ Way = "in Qiskit's order"; Options = @{ BitOrder = 'Qubit0Last' }; Script = { $a = Get-BellAnswer $args[0]; @{ '00' = $a['00']; '0 1' = $a['10']; '10' = $a['01']; '11' = $a['11'] } } }
    ) {
        Invoke-FidelityPlan $plan (New-ScriptDevice -Qubits 2 -ScriptBlock $Script @Options) | Should -Be $expected
    }

    It 'makes one call for each round of a run with -Batch' {
        $calls = [Collections.Generic.List[int]]::new()
        $bench = New-ScriptDevice -Qubits 2 -Batch { param($Settings) $calls.Add($Settings.Count); $Settings.ForEach({ Get-BellAnswer $_ 0.1 }) }
        $estimate = Invoke-FidelityEstimate $bell $bench -Precision 0.03 -Seed 1 -WarningAction Stop
        $calls.Count | Should -Be $estimate.Batches
        Assert-Covers $estimate 0.925
    }

    It "sees the caller's variables, whatever they are called" {
        $Block, $Argument, $Output, $seen = 'a', 'b', 'c', @{}
        $null = Invoke-FidelityPlan $plan (New-ScriptDevice -Qubits 2 { $seen.Text = "$Block$Argument$Output"; Get-BellAnswer $args[0] })
        $seen.Text | Should -Be 'abc'
    }

    It 'sees the private variables and functions of the module that made it' {
        $driver = New-Module {
            $outcome = '11'
            function Read-Detector([long] $Shots) { @{ $outcome = $Shots } }
            function Get-Bench { New-ScriptDevice -Qubits 2 { param($Setting) Read-Detector $Setting.Shots } }
            Export-ModuleMember Get-Bench
        }
        (Invoke-FidelityPlan $plan (& $driver { Get-Bench })).Outcome | Should -Be (@('11') * 12)
    }

    It 'refuses an answer <Case>, and names its setting' -ForEach @(
        @{ Case = 'of the wrong width'; Id = 'QubitMismatch'; Message = '3 bits'; Bad = @{ '000' = 100 } }
        @{ Case = 'with a negative count'; Id = 'InvalidCounts'; Message = 'negative'; Bad = @{ '00' = 101; '01' = -1 } }
        @{ Case = 'of probabilities'; Id = 'InvalidCounts'; Message = 'raw counts'; Bad = @{ '00' = 0.5; '01' = 0.5 } }
        @{ Case = 'with the wrong total'; Id = 'InvalidCounts'; Message = '99 shots, and 100'; Bad = @{ '00' = 99 } }
        @{ Case = 'with keys typed as numbers'; Id = 'InvalidCounts'; Message = 'quotes'; Bad = @{ 01 = 100 } }
        @{ Case = 'with no count'; Id = 'InvalidCounts'; Message = 'not a number'; Bad = @{ '00' = $null } }
        @{ Case = 'that is empty'; Id = 'IncompleteCounts'; Message = '0 shots'; Bad = @{} }
        @{ Case = 'that is only text'; Id = 'IncompleteCounts'; Message = 'timeout'; Bad = 'timeout' }
        @{ Case = 'given twice'; Id = 'InvalidCounts'; Message = '2 hashtable'; Bad = @{ '00' = 100 }, @{ '00' = 100 } }
    ) {
        $failure = Get-Failure { param($Setting) $Setting.Id -eq 3 ? $Bad : (Get-BellAnswer $Setting) }
        $failure.FullyQualifiedErrorId | Should -BeLike "$Id,*"
        "$failure" | Should -BeLike "*setting 3 ('$($plan.Settings[2].Preparation)')*"
        "$failure" | Should -BeLike "*$Message*"
    }

    It 'refuses a batch with an answer missing' {
        $bench = New-ScriptDevice -Qubits 2 -Batch { $args[0][1..11].ForEach({ Get-BellAnswer $_ }) }
        { Invoke-FidelityPlan $plan $bench } | Should -Throw '*11 hashtable*12 settings*' -ErrorId 'IncompleteCounts,*'
    }

    It 'stops at <Case>, and hands it on intact' -ForEach @(
        @{ Case = 'a throw'; Id = 'No laser'; Type = [Management.Automation.RuntimeException]; Step = { throw 'No laser' } }
        @{ Case = 'a typed exception'; Id = 'No laser'; Type = [TimeoutException]; Step = { throw [TimeoutException]::new('No laser') } }
        @{ Case = 'Write-Error'; Id = 'Laser*'; Type = [Exception]; Step = { Write-Error 'No laser' -ErrorId Laser } }
        @{ Case = 'a failing cmdlet'; Id = 'PathNotFound,*GetItemCommand'; Type = [Management.Automation.ItemNotFoundException]; Step = { Get-Item 'No laser' } }
        @{ Case = 'a failing method'; Id = 'FormatException'; Type = [Management.Automation.MethodInvocationException]; Step = { [int]::Parse('No laser') } }
    ) {
        foreach ($ErrorActionPreference in 'Continue', 'Stop') {
            $reached = @{}
            $failure = Get-Failure { & $Step; $reached.After = $true; Get-BellAnswer $args[0] }
            "$failure" | Should -BeLike '*No laser*'
            $failure.FullyQualifiedErrorId | Should -BeLike $Id
            $failure.Exception | Should -BeOfType $Type
            $failure.ScriptStackTrace | Should -BeLike "*New-ScriptDevice.Tests.ps1: line $($Step.StartPosition.StartLine)*"
            $reached.Count | Should -Be 0
        }
    }

    It "shows a program's stderr, and goes on" {
        $shell = Get-PowerShellCommand
        $single = New-FidelityPlan $bell -Shots 1
        $bench = New-ScriptDevice -Qubits 2 { & $shell.Program $shell.Arguments -Command '[Console]::Error.WriteLine()'; @{ '00' = 1 } }
        (Invoke-FidelityPlan $single $bench).Shots | Should -Be 1
    }

    It 'refuses to run in another runspace' {
        $bench = New-ScriptDevice -Qubits 2 { Get-BellAnswer $args[0] }
        1 | ForEach-Object -Parallel { Import-Module $using:ModulePath; try { Invoke-FidelityPlan $using:plan $using:bench } catch { "$_" } } |
            Should -BeLike '*Call New-ScriptDevice inside*'
    }

    It 'needs a qubit, and shows on one line' {
        { New-ScriptDevice -Qubits 0 { } } | Should -Throw -ErrorId 'InvalidArgument,*'
        Get-View (New-ScriptDevice -Qubits 2 ([scriptblock]::Create("`n  Start-Run`n  Read-Run`n"))) ScriptBlock | Should -Match '2 False Qubit0First Start-Run Read-Run'
    }
}
