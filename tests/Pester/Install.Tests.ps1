BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe 'The package' {
    It 'installs from a local folder into an empty home, and works from there alone' {
        if ($IsWindows) { Set-ItResult -Skipped -Because 'Windows has no variable that moves the folder of installed modules' }

        $emptyHome, $feed = New-Item "$TestDrive/home", "$TestDrive/feed" -ItemType Directory
        $environment = @{ HOME = $emptyHome.FullName; PSModulePath = $null }
        foreach ($kind in 'DATA', 'CONFIG', 'CACHE') { $environment["XDG_${kind}_HOME"] = $null }
        $null = New-Item "$emptyHome/.local/share" -ItemType Directory

        $null = Invoke-ChildPowerShell -Environment $environment -ArgumentList $ModulePath, $feed {
            param([string] $Module, [string] $Feed)
            Compress-PSResource -Path $Module -DestinationPath $Feed
            Register-PSResourceRepository Local $Feed -Trusted
            Install-PSResource QFidelity -Repository Local -Scope CurrentUser
        }
        (Get-ChildItem $feed).Name | Should -Be "QFidelity.$((Get-Module QFidelity).Version).nupkg"
        Remove-Item $feed -Recurse

        $installed = Invoke-ChildPowerShell -Environment $environment -ArgumentList "$PSScriptRoot/Support/MainJob.ps1" {
            $listed = @((Get-Module QFidelity -ListAvailable).ExportedCmdlets.Keys | Sort-Object)
            Import-Module QFidelity
            @{
                Listed     = $listed
                Estimates  = & $args[0]
                Commands   = @(Get-Command -Module QFidelity | ForEach-Object Name | Sort-Object)
                Assemblies = @([AppDomain]::CurrentDomain.GetAssemblies().Location -like '*QFidelity*.dll' -notlike "$PSHOME*")
                Notices    = Get-Content "$((Get-Module QFidelity).ModuleBase)/ThirdPartyNotices.txt" -Raw | ForEach-Object ToString
            } | ConvertTo-Json
        } | ConvertFrom-Json

        $installed.Estimates | Should -Be 'Optimized True', 'Unplanned 0.9'
        $expected = "$(Get-Command -Module QFidelity | ForEach-Object Name | Sort-Object)"
        "$($installed.Commands)" | Should -Be $expected
        "$($installed.Listed)" | Should -Be $expected -Because 'PowerShell imports a module on first use by the names in its manifest'
        $installed.Assemblies | Should -Not -BeNullOrEmpty
        $installed.Assemblies | Should -BeLike "$emptyHome/*"
        foreach ($library in $installed.Assemblies | Split-Path -LeafBase | Where-Object { $_ -notlike 'QFidelity.*' }) {
            $installed.Notices | Should -Match "(?m)^$library\S* \d"
        }
    }
}
