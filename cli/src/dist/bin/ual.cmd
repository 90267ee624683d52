@echo off
rem Runs an installed ual. It needs Java 17 or later.
setlocal
set "UAL_JAVA=java"
if defined JAVA_HOME set "UAL_JAVA=%JAVA_HOME%\bin\java"
"%UAL_JAVA%" -XX:+UseSerialGC -jar "%~dp0..\lib\ual.jar" %*
exit /b %ERRORLEVEL%
