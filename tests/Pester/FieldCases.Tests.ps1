BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $plan = New-FidelityPlan $bell -Shots 12000 -Passes 1 -Seed 1
    $answers = @($plan.Settings.ForEach({ Get-BellAnswer $_ 0.1 }))
    $PSDefaultParameterValues = @{ 'Measure-Fidelity:WarningAction' = 'SilentlyContinue' }

    function Save-Text([string] $Text, [string] $Extension = 'json') { (New-Item "$TestDrive/$(New-Guid).$Extension" -Value $Text).FullName }

    function Read-Counts([string] $Json, [string] $Preparation = 'Z+Z+', [hashtable] $Options = @{}) {
        (Import-MeasurementCount (Save-Text $Json) -Preparation $Preparation @Options | Sort-Object Outcome).ForEach({ "$($_.Outcome)=$($_.Shots)" }) -join ' '
    }

    # The estimate from a list of dictionaries, after any warnings.
    function Measure-Answers([object[]] $List, [string] $BitOrder = 'Qubit0First', [object] $Against = $plan) {
        $estimate = Import-MeasurementCount (Save-Text (ConvertTo-Json $List)) -Plan $Against -BitOrder $BitOrder | Measure-Fidelity -Plan $Against -WarningVariable warnings
        [pscustomobject]@{ Estimate = $estimate; Warnings = "$warnings" }
    }

    function Convert-Answers([scriptblock] $Key = { $args[0] }, [double] $Factor = 1) {
        foreach ($answer in $answers) {
            $changed = @{}
            foreach ($outcome in $answer.Keys) { $changed[(& $Key $outcome)] = [long]($answer[$outcome] * $Factor) }
            $changed
        }
    }

    $clean = Measure-Answers $answers
}

Describe 'Cases from the field' {
    It 'warns when every key is reversed, from a file or a bench' {
        $clean.Warnings | Should -BeNullOrEmpty
        $reversed = Measure-Answers $answers Qubit0Last
        $reversed.Estimate.Fidelity | Should -BeLessThan 0.6
        $reversed.Warnings | Should -BeLike '*other bit order fits far better*0.925*'

        $bench = New-ScriptDevice -Qubits 2 -BitOrder Qubit0Last { Get-BellAnswer $args[0] }
        $null = Invoke-FidelityEstimate $bell $bench -Precision 0.05 -Seed 1 -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*other bit order fits far better*'
    }

    It "reads pytket's 128 and Qiskit's 01 as outcome 10" {
        Read-Counts '{"bits": [["c", [0]], ["c", [1]]], "shots": {"width": 2, "array": [[128]]}}' | Should -Be '10=1'
        Read-Counts '{"01": 1}' -Options @{ BitOrder = 'Qubit0Last' } | Should -Be '10=1'
    }

    It 'pads hexadecimal keys to the target' {
        Read-Counts '{"0x0": 5, "0x3": 5}' 'Z+Z+Z+' | Should -Be '000=5 110=5'
    }

    It 'reads keys with spaces' {
        Read-Counts '{"0 1": 9, "1 1": 1}' -Options @{ BitOrder = 'Qubit0Last' } | Should -Be '10=9 11=1'
    }

    It 'drops bits that were never written only when the circuit shows which they are' {
        $spare = Import-Pvm (Save-Text 'qreg q[2]; creg unused[2]; creg c[2]; cx q[0], q[1]; h q[0]; measure q -> c;' qasm) | New-FidelityPlan -Shots 12000 -Passes 1 -Seed 1
        $wide = $spare.Settings.ForEach({ $answer = Get-BellAnswer $_ 0.1; $keys = @{}; $answer.Keys.ForEach({ $keys["00$_"] = $answer[$_] }); $keys })
        [Math]::Round((Measure-Answers $wide -Against $spare).Estimate.Fidelity, 9) | Should -Be 0.925
        { Measure-Answers (Convert-Answers { "00$args" }) } | Should -Throw -ErrorId 'QubitMismatch,*'
    }

    It 'takes one outcome alone, and names a setting that is empty or left out' {
        (Measure-Answers (@(@{ '11' = 1000 }) + $answers[1..11])).Estimate.Shots | Should -Be 12000
        { Measure-Answers ($answers[0..10] + @{}) } | Should -Throw '*setting 12 *' -ErrorId 'IncompleteCounts,*'
        { Measure-Answers $answers[0..10] } | Should -Throw '*setting 12 *' -ErrorId 'IncompleteCounts,*'
    }

    It 'refuses mitigated values' {
        { Read-Counts '{"00": 101.5, "01": -1.5}' -Options @{ BitOrder = 'Qubit0First' } } | Should -Throw '*mitigated*raw counts*' -ErrorId 'InvalidCounts,*'
    }

    It 'makes 101 shots of two halves' {
        Read-Counts '{"measuredQubits": [0, 1], "measurementProbabilities": {"00": 0.5, "11": 0.5}, "taskMetadata": {"shots": 101}}' -Options @{ WarningAction = 'SilentlyContinue' } |
            Should -BeIn '00=51 11=50', '00=50 11=51'
    }

    It 'gives the same estimate from jobs of <_> settings, and refuses a job given twice' -ForEach 12, 6, 1 {
        $size, $folder = $_, (New-Item "$TestDrive/jobs$_" -ItemType Directory)
        foreach ($job in 1..(12 / $size)) {
            $results = $answers[(($job - 1) * $size)..($job * $size - 1)].ForEach({
                    @{ header = @{ memory_slots = 2 }; data = @{ counts = @{ '0x0' = $_['00']; '0x1' = $_['10']; '0x2' = $_['01']; '0x3' = $_['11'] } } }
                })
            @{ job_id = "job-$job"; results = @($results) } | ConvertTo-Json -Depth 5 | Set-Content "$folder/job$job.json"
        }
        Get-ChildItem $folder | Import-MeasurementCount -Plan $plan | Measure-Fidelity -Plan $plan | Get-Figures | Should -Be ($clean.Estimate | Get-Figures)

        Copy-Item "$folder/job1.json" "$folder/job2.json"
        { Import-MeasurementCount "$folder/*.json" -Plan $plan } | Should -Throw '*job2.json*once*'
    }

    It 'uses extra shots, and widens the interval with a warning for fewer' {
        $more, $fewer = 2, 0.2 | ForEach-Object { Measure-Answers (Convert-Answers -Factor $_) }
        $more.Estimate.Shots | Should -Be 24000
        $more.Warnings | Should -BeNullOrEmpty
        $more.Estimate.Lower | Should -BeGreaterThan $clean.Estimate.Lower
        $fewer.Estimate.Lower | Should -BeLessThan $clean.Estimate.Lower
        $fewer.Warnings | Should -BeLike '*fewer shots than planned*'
    }

    It 'reads <Case>' -ForEach @(
        @{ Case = 'sx and u with no definition'; Circuit = 'qreg q[2]; sx q[0]; sxdg q[0]; cx q[0], q[1]; u(pi/2, 0, pi) q[0];' }
        @{ Case = 'a bare ecr'; Circuit = 'qreg q[2]; ecr q[0], q[1]; ecr q[0], q[1]; cx q[0], q[1]; h q[0];' }
        @{ Case = 'rzx defined twice alike'; Circuit = 'gate rzx(t) a, b { h b; cx a, b; rz(t) b; cx a, b; h b; } ' * 2 + 'qreg q[2]; rzx(1) q[0], q[1]; rzx(-1) q[0], q[1]; cx q[0], q[1]; h q[0];' }
        @{ Case = "Braket's names with no include"; Circuit = 'OPENQASM 3.0; bit[2] b; qubit[2] q; cnot q[0], q[1]; h q[0]; b[0] = measure q[0]; b[1] = measure q[1];' }
    ) {
        $rows = Import-MeasurementCount (Save-Text (ConvertTo-Json $answers)) -Plan $plan -BitOrder Qubit0First
        [Math]::Round(($rows | Measure-Fidelity -Pvm (Import-Pvm (Save-Text $Circuit qasm))).Fidelity, 9) | Should -Be 0.925
    }

    It 'gives the mean and warns of drift when a device falls from 0.98 to 0.85' {
        $shots = @{ Early = 0; Late = 0 }
        $bench = New-ScriptDevice -Qubits 2 -Batch {
            $when, $fidelity = $shots.Early -lt 1000 ? 'Early', 0.98 : 'Late', 0.85
            foreach ($setting in $args[0]) { $shots[$when] += $setting.Shots; Get-BellAnswer $setting ((1 - $fidelity) / 0.75) }
        }
        $estimate = Invoke-FidelityEstimate $bell $bench -Seed 1 -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*drifted*'
        $estimate.Drifted | Should -BeTrue
        [Math]::Abs($estimate.Fidelity - (0.98 * $shots.Early + 0.85 * $shots.Late) / $estimate.Shots) | Should -BeLessThan 0.005
    }

    It 'says to quote outcomes typed as numbers' {
        { Invoke-FidelityPlan $plan (New-ScriptDevice -Qubits 2 { @{ 01 = 5 } }) } | Should -Throw "*quotes: '01', not 01*" -ErrorId 'InvalidCounts,*'
    }
}
