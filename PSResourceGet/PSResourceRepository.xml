<?xml version="1.0" encoding="utf-8"?>
<configuration>
  <Repository Name="PSGallery" Url="https://www.powershellgallery.com/api/v2" APIVersion="V2" Priority="50" Trusted="false" CredentialProvider="None" />
  <Repository Name="Local" Url="file:///tmp/ba69dcc7-6380-451e-96d9-5254ffafd2ac/repository" APIVersion="Local" Priority="50" Trusted="true" CredentialProvider="None" />
</configuration>