BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    $cmdletCount = @(Get-Command -Module QFidelity).Count
}

Describe 'Importing the module' {
    It 'refuses Windows PowerShell by its manifest' {
        $manifest = Test-ModuleManifest "$ModulePath/QFidelity.psd1"
        $manifest.PowerShellVersion | Should -Be '7.4'
        $manifest.CompatiblePSEditions | Should -Be 'Core'
    }

    It 'works twice, with -Force and after Remove-Module, and lets scripts name its types' {
        $lines = Invoke-ChildPowerShell -ArgumentList $ModulePath {
            param([string] $Module)
            Set-StrictMode -Version Latest
            foreach ($step in { }, { }, { Import-Module $Module -Force }, { Remove-Module QFidelity }) {
                & $step
                Import-Module $Module
                "$(@(Get-Command -Module QFidelity).Count) $([QFidelity.CountRow]::new('Z+', '0', 7).Shots) $($Error.Count)"
            }
        }
        $lines | Should -Be (@("$cmdletCount 7 0") * 4)
    }

    It 'gives runspaces that import it at the same time the same types' {
        Invoke-ChildPowerShell -ArgumentList $ModulePath {
            param([string] $Module)
            $seen = 1..6 | ForEach-Object -ThrottleLimit 6 -Parallel {
                $imported = Import-Module $using:Module -PassThru
                [pscustomobject]@{ Cmdlets = $imported.ExportedCmdlets.Count; Row = [QFidelity.CountRow]::new('Z+', '0', $_) }
            }
            Import-Module $Module
            $seen.Where({ $_.Row -is [QFidelity.CountRow] }).Cmdlets -join ' '
            @([Runtime.Loader.AssemblyLoadContext]::All | Where-Object Name -Like 'QFidelity*').Count
        } | Should -Be "$(@($cmdletCount) * 6)", '1'
    }

    It 'works in a job' {
        Start-Job { (Import-Module $using:ModulePath -PassThru).ExportedCmdlets.Count; [QFidelity.BitOrder]::Qubit0Last.ToString() } |
            Receive-Job -Wait -AutoRemoveJob -ErrorAction Stop | Should -Be $cmdletCount, 'Qubit0Last'
    }

    It 'works from a folder with spaces and brackets in its name, and beside another copy' {
        $copy = Join-Path $TestDrive 'lab [2]' 'QFidelity'
        $null = [IO.Directory]::CreateDirectory((Split-Path $copy))
        Copy-Item -LiteralPath $ModulePath $copy -Recurse
        Invoke-ChildPowerShell -ArgumentList "$copy/QFidelity.psd1", $ModulePath { $args.ForEach({ (Import-Module $_ -PassThru).ExportedCmdlets.Count }) } |
            Should -Be $cmdletCount, $cmdletCount
    }

    It 'keeps its own dependencies, and leaves a module loaded <When> with older ones' -ForEach @{ When = 'before' }, @{ When = 'after' } {
        $older = Join-Path $RepositoryRoot 'out/tools/Older'
        $lines = Invoke-ChildPowerShell -ArgumentList $ModulePath, $older, $When, "$PSScriptRoot/Support/MainJob.ps1" {
            param([string] $Module, [string] $Older, [string] $When, [string] $MainJob)
            if ($When -eq 'after') { Import-Module $Module }
            Get-ChildItem -LiteralPath $Older | ForEach-Object { Import-Module $_.FullName }
            Import-Module $Module

            $context = [Runtime.Loader.AssemblyLoadContext]::GetLoadContext([QFidelity.CountRow].Assembly)
            'MathNet.Numerics', 'CsvHelper' | ForEach-Object { Split-Path $context.LoadFromAssemblyName($_).Location }
            [MathNet.Numerics.SpecialFunctions], [CsvHelper.CsvReader] | ForEach-Object { Split-Path $_.Assembly.Location }
            [MathNet.Numerics.SpecialFunctions]::Factorial(5)
            & $MainJob
        }
        $ours = Join-Path $ModulePath 'lib'
        $lines | Should -Be $ours, $ours, $older, $older, '120', 'Optimized True', 'Unplanned 0.9'
    }
}
