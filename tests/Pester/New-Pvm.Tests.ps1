BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe 'New-Pvm' {
    It 'takes a size by position' {
        (New-Pvm Ghz 3).Name | Should -Be 'Ghz(3)'
    }

    It 'makes <Expected>' -ForEach @(
        @{ Arguments = @{ Name = 'bell' }; Expected = 'Bell'; Qubits = 2; Stabilizer = $true }
        @{ Arguments = @{ Name = 'Ghz'; Qubits = 1000 }; Expected = 'Ghz(1000)'; Qubits = 1000; Stabilizer = $true }
        @{ Arguments = @{ Name = 'Ejm' }; Expected = 'Ejm(0)'; Qubits = 2; Stabilizer = $false }
        @{ Arguments = @{ Name = 'Ejm'; Theta = 'pi/2' }; Expected = 'Ejm(1.571)'; Qubits = 2; Stabilizer = $true }
        @{ Arguments = @{ Name = 'Computational'; Qubits = 3; Label = 'plain' }; Expected = 'plain'; Qubits = 3; Stabilizer = $true }
        @{ Arguments = @{ Name = 'Random'; Qubits = 3; Seed = 0 }; Expected = 'Random(3, seed 0)'; Qubits = 3; Stabilizer = $false }
        @{ Arguments = @{ Name = 'Sic' }; Expected = 'Sic'; Qubits = 2; Stabilizer = $false }
        @{ Arguments = @{ Stabilizer = 'ZZI', '-IZZ' }; Expected = 'Stabilizer(ZZI, -IZZ)'; Qubits = 3; Stabilizer = $true }
    ) {
        $target = New-Pvm @Arguments
        $target.Name, $target.Qubits, $target.IsStabilizer | Should -BeExactly $Expected, $Qubits, $Stabilizer
    }

    It 'completes the names' {
        (TabExpansion2 'New-Pvm G').CompletionMatches.CompletionText | Should -Be 'Ghz'
    }

    It 'shows the seed that it chose' {
        $target = New-Pvm Random -Qubits 1
        (New-Pvm Random -Qubits 1 -Seed ($target.Name -replace '.*seed |\)')).GetState('0') | Should -Be $target.GetState('0')
    }

    It 'reads numbers alike under a German culture' {
        Use-Culture de-DE { (New-Pvm Ejm -Theta '0.5').Name } | Should -Be 'Ejm(0.5)'
        Use-Culture de-DE { (New-Pvm -Vector ('1.5', '2'), (2, -1.5)).GetState('0')[0].Real } | Should -Be 0.6
    }

    It 'takes amplitudes in any form that PowerShell holds them' {
        $i = [Numerics.Complex]::ImaginaryOne
        $grid = [Numerics.Complex[, ]]::new(2, 2)
        $grid[0, 0], $grid[0, 1], $grid[1, 0], $grid[1, 1] = 1, $i, 1, (-$i)
        $forms = $grid, ((1, 'i'), (1d, '(0-1j)')), @(1, -1 | ForEach-Object { , @(1, ($i * $_) | Write-Output) }), ((1, $i), (1, -$i) | ConvertTo-Json | ConvertFrom-Json)
        foreach ($form in $forms) { (New-Pvm -Vector $form).GetState('1')[1].Imaginary | Should -Be (-1 / [math]::Sqrt(2)) }
    }

    It 'shows which outcome of a dilated POVM stands for which effect, also in a CSV' {
        New-Pvm Mub | Out-String -Width 80 | Should -BeLike '*000=X+, 001=X-*101=Z-*'
        $halves = ((0.5, 0), (0, 0)), ((0.5, 0), (0, 0)), ((0, 0), (0, 1))
        (New-Pvm -Povm $halves | ConvertTo-Csv | ConvertFrom-Csv).Effects | Should -Be '00=0, 01=1, 10=2'
    }

    It 'refuses <Call> as <Id>' -ForEach @(
        @{ Call = { New-Pvm Bell -Qubits 3 }; Id = 'InvalidArgument'; Text = '-Qubits does not apply to Bell' }
        @{ Call = { New-Pvm Ghz -Qubits 3 -Theta 0 }; Id = 'InvalidArgument'; Text = '-Theta' }
        @{ Call = { New-Pvm Ejm -Seed 1 }; Id = 'InvalidArgument'; Text = '-Seed' }
        @{ Call = { New-Pvm Ghz }; Id = 'InvalidArgument'; Text = '-Qubits 3' }
        @{ Call = { New-Pvm Ghz -Qubits 1 }; Id = 'InvalidArgument'; Text = 'at least 2' }
        @{ Call = { New-Pvm Ejm -Theta ([double]::NaN) }; Id = 'InvalidArgument'; Text = 'NaN' }
        @{ Call = { New-Pvm Ejm -Theta 'pie' }; Id = 'ParameterArgumentTransformationError'; Text = 'not an angle' }
        @{ Call = { New-Pvm Random -Qubits 40 }; Id = 'LimitExceeded'; Text = 'Join-Pvm' }
        @{ Call = { New-Pvm -Vector (1, 0), (1, 1) }; Id = 'InvalidTarget'; Text = 'States 0 and 1' }
        @{ Call = { New-Pvm -Vector (1, 0, 0), (0, 1, 0) }; Id = 'InvalidTarget'; Text = 'dimension 2' }
        @{ Call = { New-Pvm -Vector (1, 0), (0, [double]::NaN) }; Id = 'InvalidTarget'; Text = 'NaN' }
        @{ Call = { New-Pvm -Vector (1, 0), ($null, 1) }; Id = 'InvalidTarget'; Text = 'row 1, entry 0' }
        @{ Call = { New-Pvm -Vector (1, 0), (0, '0,5') }; Id = 'InvalidTarget'; Text = "'0,5'" }
        @{ Call = { New-Pvm -Vector 1, 0 }; Id = 'InvalidTarget'; Text = 'list of rows' }
        @{ Call = { New-Pvm -Povm (1, 0), (0, 1) }; Id = 'InvalidTarget'; Text = 'matrix 0, row 0' }
        @{ Call = { New-Pvm -Stabilizer XX, ZI }; Id = 'InvalidTarget'; Text = 'do not commute' }
    ) {
        $Call | Should -Throw "*$Text*" -ErrorId "$Id,*"
    }

    It 'explains an outcome that lost its zero' {
        { (New-Pvm Bell).GetState(01) } | Should -Throw '*in quotes*'
    }

    It 'stops on Ctrl-C' {
        Test-StopsPromptly { New-Pvm Random -Qubits 11 } | Should -BeTrue
    }
}
