BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 1200 -Seed 1
    $sound = New-ScriptDevice -Qubits 2 -Batch { $args[0].ForEach({ Get-BellAnswer $_ 0.04 }) }
    $expected = Invoke-FidelityPlan $plan $sound

    # Runs a block that fails, and gives its error and the ids that reached the checkpoint.
    function Invoke-Failing([object] $Plan, [scriptblock] $Script) {
        $path = "$TestDrive/$(New-Guid).jsonl"
        $failure = try { $null = Invoke-FidelityPlan $Plan (New-ScriptDevice -Qubits 2 -Batch $Script) -Checkpoint $path 3>$null } catch { $_ }
        $failure | Should -Not -BeNullOrEmpty
        @{ Error = "$failure"; Path = $path; Kept = @((Get-Content $path | ConvertFrom-Json | Where-Object id).id) -ne $null }
    }
}

Describe "A batch's answers" {
    It 'may come in any order when they name <Way>' -ForEach @(
        @{ Way = 'the setting'; Answer = { @{ Setting = $_; Counts = Get-BellAnswer $_ 0.04 } } }
        @{ Way = 'its id, through JSON'; Answer = { @{ id = $_.Id; counts = Get-BellAnswer $_ 0.04 } | ConvertTo-Json | ConvertFrom-Json } }
        @{ Way = 'its preparation'; Answer = { [pscustomobject]@{ Preparation = $_.Preparation; Counts = Get-BellAnswer $_ 0.04 } } }
        @{ Way = 'its id among the counts'; Answer = { (Get-BellAnswer $_ 0.04) + @{ Id = $_.Id } } }
        @{ Way = 'its id as a key'; Answer = { @{ $_.Id = Get-BellAnswer $_ 0.04 } } }
    ) {
        $device = New-ScriptDevice -Qubits 2 -Batch { $args[0] | Sort-Object Preparation | ForEach-Object $Answer }
        Invoke-FidelityPlan $plan $device | Should -Be $expected
    }

    It 'are kept around one that <Case>' -ForEach @(
        @{ Case = 'is short'; Mishap = { @{ '00' = 3 } }; Kept = 1..8 + 10..12 }
        @{ Case = 'is $null'; Mishap = { $null }; Kept = 1..8 + 10..12 }
        @{ Case = 'throws'; Mishap = { throw 'No laser' }; Kept = 1..8 }
    ) {
        $run = Invoke-Failing $plan { foreach ($setting in $args[0]) { $setting.Id -eq 9 ? (& $Mishap) : (Get-BellAnswer $setting 0.04) } }
        $run.Kept | Should -Be $Kept
        Invoke-FidelityPlan $plan $sound -Checkpoint $run.Path | Should -Be $expected
    }

    It 'are not kept one place off, when setting <_> is skipped before a failure' -ForEach 1, 3, 5 {
        $skipped = $_
        $run = Invoke-Failing $plan { $args[0][0..9].Where({ $_.Id -ne $skipped }).ForEach({ Get-BellAnswer $_ 0.04 }); throw 'No laser' }
        $run.Error | Should -Be 'No laser'
        Invoke-FidelityPlan $plan $sound -Checkpoint $run.Path | Should -Be $expected
    }

    It 'are all kept, despite a skip and a failure, when they are named' {
        $run = Invoke-Failing $plan { $args[0][0, 2, 5].ForEach({ @{ Setting = $_; Counts = Get-BellAnswer $_ 0.04 } }); throw 'No laser' }
        $run.Kept | Should -Be 1, 3, 6
    }

    It 'are not kept when their totals show another order' {
        $uneven = New-FidelityPlan $bell -Shots 1205 -Seed 1
        $run = Invoke-Failing $uneven { $args[0] | Sort-Object Shots, Preparation | ForEach-Object { Get-BellAnswer $_ } }
        $run.Error | Should -BeLike '*out of order*'
        $run.Kept | Should -BeNullOrEmpty
    }

    It 'are refused for <Case>' -ForEach @(
        @{ Case = 'an id that was not asked for'; Extra = { @{ Id = 99; Counts = @{ '00' = 100 } } }; Message = '*setting 99*not asked*'; Kept = 1..12 }
        @{ Case = 'a setting answered twice'; Extra = { @{ Id = 1; Counts = @{ '00' = 100 } } }; Message = '*more than one*'; Kept = 2..12 }
        @{ Case = 'one without a name'; Extra = { @{ '00' = 100 } }; Message = '*names no setting*'; Kept = 1..12 }
    ) {
        $run = Invoke-Failing $plan { $args[0].ForEach({ @{ Setting = $_; Counts = Get-BellAnswer $_ } }); & $Extra }
        $run.Error | Should -BeLike $Message
        $run.Kept | Should -Be $Kept
    }
}
