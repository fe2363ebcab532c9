BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 1200 -Seed 1

    # Fails once, at the setting $lab.FailAt, and notes each setting that it answers.
    $lab = @{}
    $answer = {
        foreach ($setting in $args[0]) {
            if ($setting.Id -eq $lab.FailAt) { $lab.FailAt = 0; Write-Error 'The laser lost its lock.' -ErrorAction Continue; continue }
            $lab.Answered.Add($setting.Id)
            Get-BellAnswer $setting 0.1
        }
    }
    $bench = New-ScriptDevice -Qubits 2 $answer

    function Get-Record([string] $Path) { Get-Content -LiteralPath $Path | ConvertFrom-Json | Where-Object id }
}

Describe '-Checkpoint' {
    BeforeEach {
        $path = "$TestDrive/$(New-Guid).jsonl"
        $lab.FailAt, $lab.Answered = 0, [Collections.Generic.List[int]]::new()
    }

    It 'has each answer on disk before the next is asked for' {
        $watcher = New-ScriptDevice -Qubits 2 { param($Setting) $lab.Answered.Add(@(Get-Record $path).Count); Get-BellAnswer $Setting }
        $null = Invoke-FidelityPlan $plan $watcher -Checkpoint $path
        $lab.Answered | Should -Be (0..11)
    }

    It 'resumes <Name> after an error, with or without -Seed, singly or in batches' -ForEach @(
        foreach ($protocol in 'Optimized', 'Efficient', 'Direct', 'Global') {
            @{ Name = $protocol; Command = 'Invoke-FidelityEstimate'; Options = @{ Protocol = $protocol; Precision = 0.1 } }
        }
        @{ Name = 'Assert-Fidelity'; Command = 'Assert-Fidelity'; Options = @{ AtLeast = 0.7; PassThru = $true } }
        @{ Name = 'Invoke-FidelityPlan'; Command = 'Invoke-FidelityPlan'; Options = @{} }
    ) {
        $subject = $Command -eq 'Invoke-FidelityPlan' ? @{ Plan = $plan } : @{ Pvm = $bell }
        foreach ($case in @{ Seed = @{ Seed = 7 }; Batch = $false }, @{ Seed = @{}; Batch = $false }, @{ Seed = @{}; Batch = $true }) {
            $seed, $path, $device = $case.Seed, "$TestDrive/$(New-Guid).jsonl", (New-ScriptDevice -Qubits 2 $answer -Batch:$case.Batch)
            $lab.FailAt = 3
            $lab.Answered.Clear()
            { & $Command @subject @Options @seed -Device $device -Checkpoint $path } | Should -Throw 'The laser lost its lock.'
            (Get-Record $path).id | Should -Be 1, 2

            $resumed = & $Command @subject @Options @seed -Device $device -Checkpoint $path | Get-Figures
            $lab.Answered | Should -Be (1..$lab.Answered.Count)
            & $Command @subject @Options -Device $device -Seed (Get-Content $path -First 1 | ConvertFrom-Json).seed | Get-Figures | Should -Be $resumed
        }
    }

    It 'keeps what a batch had answered before Ctrl-C, and resumes' {
        Test-StopsPromptly ([scriptblock]::Create(@"
            `$bench = New-ScriptDevice -Qubits 2 -Batch { `$args[0][0..4].ForEach({ @{ '00' = `$_.Shots } }); Start-Sleep -Milliseconds 250; Write-Progress Waiting; Start-Sleep 100 }
            New-Pvm Bell | New-FidelityPlan -Shots 1200 -Seed 1 -ProgressAction SilentlyContinue | Invoke-FidelityPlan -Device `$bench -Checkpoint '$path'
"@)) | Should -BeTrue
        $null = Invoke-FidelityPlan $plan $bench -Checkpoint $path
        $lab.Answered | Should -Be (6..12)
    }

    It 'resumes <Name> on a processor without vector instructions' -Tag OneHost -ForEach @{ Name = 'Mub' }, @{ Name = 'Random' } {
        $script = {
            param([string] $Module, [string] $Support, [string] $Path, [string] $Name, [int] $FailAt)
            Import-Module $Module
            . "$Support/Bench.ps1"
            . "$Support/StoredRuns.ps1"
            $asked = [Collections.Generic.List[int]]::new()
            $bench = New-ScriptDevice -Qubits ($Name -eq 'mub' ? 3 : 2) { if ($args[0].Id -eq $FailAt) { throw 'Stop' }; $asked.Add($args[0].Id); Get-StoredAnswer $args[0] }
            try { $null = & (Get-StoredRun "estimate-$Name") $bench $Path 3>$null } catch { if ("$_" -ne 'Stop') { throw } }
            $asked[0]
        }
        $arguments, $plain = ($ModulePath, "$PSScriptRoot/Support", $path, $Name), @{ DOTNET_EnableHWIntrinsic = '0' }
        Invoke-ChildPowerShell $script ($arguments + 70) | Should -Be 1
        Invoke-ChildPowerShell $script ($arguments + 0) $plain | Should -Be 70

        Copy-Item "$RepositoryRoot/tests/Stored/checkpoint-estimate-$($Name.ToLower()).v1.jsonl" $path -Force
        $next = (Get-Content $path).Count
        Invoke-ChildPowerShell $script ($arguments + 0) $plain | Should -Be $next
    }

    It 'takes its decisions from the file, and refuses one that was edited' {
        $lab.FailAt = 30
        { Invoke-FidelityEstimate $bell $bench -Precision 0.02 -Seed 1 -Checkpoint $path } | Should -Throw 'The laser*'
        $text = Get-Content $path -Raw

        # Under another seed a replay would draw other settings.
        Set-Content $path ($text -replace '"seed":1,', '"seed":2,') -NoNewline
        $lab.Answered.Clear()
        $null = Invoke-FidelityEstimate $bell $bench -Precision 0.02 -Checkpoint $path
        $lab.Answered[0] | Should -Be 30

        Set-Content $path ($text -replace '"draws":\[', '"draws":[1') -NoNewline
        { Invoke-FidelityEstimate $bell $bench -Precision 0.02 -Checkpoint $path } | Should -Throw '*damaged*' -ErrorId 'InvalidFile,*'
    }

    It 'warns that a finished run took no new shot' {
        $first = Invoke-FidelityPlan $plan $bench -Checkpoint $path -WarningAction Stop
        Invoke-FidelityPlan $plan $bench -Checkpoint $path -WarningVariable warnings -WarningAction SilentlyContinue | Should -Be $first
        $warnings | Should -BeLike '*no new shot*'
        $lab.Answered.Count | Should -Be 12
    }

    It 'refuses <Case>, and leaves the file untouched' -ForEach @(
        @{ Case = 'another target'; Change = { @{ Pvm = New-Pvm Ejm } }; Message = 'another target' }
        @{ Case = 'another protocol'; Change = { @{ Protocol = 'Global' } }; Message = '-Protocol' }
        @{ Case = 'another precision'; Change = { @{ Precision = 0.2 } }; Message = '-Precision' }
        @{ Case = 'another confidence'; Change = { @{ Confidence = 0.9 } }; Message = '-Confidence' }
        @{ Case = 'another seed'; Change = { @{ Seed = 2 } }; Message = '-Seed' }
        @{ Case = 'another limit'; Change = { @{ MaxShots = 500 } }; Message = '-MaxShots' }
        @{ Case = 'a simulator for hardware'; Change = { @{ Device = New-SimulatedDevice $bell } }; Message = 'another device' }
        @{ Case = 'another bit order'; Change = { @{ Device = New-ScriptDevice -Qubits 2 $answer -BitOrder Qubit0Last } }; Message = '-BitOrder' }
    ) {
        $options, $lab.FailAt = @{ Pvm = $bell; Device = $bench; Precision = 0.1; Seed = 1; Checkpoint = $path }, 3
        { Invoke-FidelityEstimate @options } | Should -Throw 'The laser*'
        Add-Content $path '{"id":3,"prep' -NoNewline
        $before = Get-Content $path -Raw
        (& $Change).GetEnumerator().ForEach({ $options[$_.Key] = $_.Value })
        { Invoke-FidelityEstimate @options } | Should -Throw "*$Message*" -ErrorId 'CheckpointMismatch,*'
        Get-Content $path -Raw | Should -BeExactly $before
    }

    It "does not give a second piped device the first one's answers" {
        { $bench, $bench | Invoke-FidelityEstimate $bell -Precision 0.2 -Checkpoint $path } | Should -Throw '*holds one run*' -ErrorId 'InvalidArgument,*'
        { $bench, $bench | Invoke-FidelityPlan $plan -Checkpoint "$path.2" } | Should -Throw '*holds one run*'
        { $bench, $bench | Test-Fidelity 0.5 -Pvm $bell -Checkpoint "$path.3" } | Should -Throw '*holds one run*'
    }

    It 'takes no shot that it could not record, and overwrites no other file' {
        Set-Content $path 'Notes on the alignment'
        { Invoke-FidelityPlan $plan $bench -Checkpoint $path } | Should -Throw '*not a QFidelity checkpoint*' -ErrorId 'InvalidFile,*'
        Get-Content $path | Should -Be 'Notes on the alignment'
        { Invoke-FidelityPlan $plan $bench -Checkpoint TestDrive:/absent/run.jsonl } | Should -Throw -ErrorId 'WriteFailed,*'
        $lab.Answered.Count | Should -Be 0
    }

    It 'counts every recorded shot once after a process is killed at 20 random points' {
        # The process prints each setting's id as it starts on it, and waits at a given one, so that no kill can come too late.
        $script = {
            param([string] $Module, [string] $Support, [string] $Path, [int] $WaitAt)
            Import-Module $Module
            . $Support
            $bench = New-ScriptDevice -Qubits 2 {
                [Console]::WriteLine($args[0].Id)
                if ($args[0].Id -eq $WaitAt) { [Threading.Thread]::Sleep(100000) }
                Get-BellAnswer $args[0] 0.1
            }
            Invoke-FidelityEstimate (New-Pvm Bell) $bench -Precision 0.003 -Checkpoint $Path
        }
        $random, $recorded = [Random]::new(1), @()
        foreach ($kill in 1..20) {
            $killAt = $recorded.Count + $random.Next(1, 3)
            $process = Start-ChildPowerShell $script $ModulePath, "$PSScriptRoot/Support/Bench.ps1", $path, ($killAt + 1)
            try {
                $process.StandardOutput.ReadLine() | Should -Be ($recorded.Count + 1) -Because 'it carries on after the last whole record'
                if ($killAt -gt $recorded.Count + 1) { $null = $process.StandardOutput.ReadLine() }
                [Threading.Thread]::SpinWait($random.Next(50000))
            }
            finally {
                $process.Kill()
                $process.WaitForExit()
                $process.Dispose()
            }
            $now = @(Get-Content $path) -like '{"id":*}}'
            @($now | Select-Object -First $recorded.Count) -join "`n" | Should -BeExactly ($recorded -join "`n")
            $recorded = $now
        }

        $estimate = Invoke-FidelityEstimate $bell $bench -Precision 0.003 -Checkpoint $path
        $records = Get-Record $path
        $lab.Answered[0] | Should -Be ($recorded.Count + 1)
        $records.id | Should -Be (1..$records.Count)
        ($records | Measure-Object shots -Sum).Sum | Should -Be $estimate.Shots
        Invoke-FidelityEstimate $bell $bench -Precision 0.003 -Seed $estimate.Seed | Get-Figures | Should -Be ($estimate | Get-Figures)
    }
}
