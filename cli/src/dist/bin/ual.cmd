@echo off
rem Runs an installed ual. It needs Java 17 or later.
setlocal
set "UAL_JAVA=java"
if defined JAVA_HOME set "UAL_JAVA=%JAVA_HOME%\bin\java"
set "UAL_HEAP="
if defined UAL_MEMORY set UAL_HEAP="-Xmx%UAL_MEMORY%"
"%UAL_JAVA%" -XX:+UseSerialGC %UAL_HEAP% -jar "%~dp0..\lib\ual.jar" %*
exit /b %ERRORLEVEL%
