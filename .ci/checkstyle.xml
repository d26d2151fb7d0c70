<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Spotless owns the layout. These rules keep files and methods small, and libraries silent. -->
<module name="Checker">
  <module name="FileLength">
    <property name="max" value="450"/>
  </module>
  <module name="TreeWalker">
    <module name="MethodLength">
      <property name="max" value="50"/>
      <property name="countEmpty" value="false"/>
    </module>
    <module name="ParameterNumber"/>
    <module name="NestedIfDepth">
      <property name="max" value="2"/>
    </module>
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="OneTopLevelClass"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="ConstantName"/>
    <module name="TodoComment">
      <property name="format" value="TODO|FIXME"/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="id" value="silent"/>
      <property name="format" value="System\.(out|err|exit)\b|printStackTrace\(\)"/>
      <property name="ignoreComments" value="true"/>
      <property name="message" value="Libraries neither print nor exit."/>
    </module>
    <!-- A method that only returns an exhaustive switch is a table, with a line for each constant. -->
    <module name="SuppressionXpathSingleFilter">
      <property name="checks" value="MethodLength"/>
      <property name="files" value="(Operation|IntervalFunction|Precise)\.java"/>
      <property name="query" value="//METHOD_DEF[./SLIST/*[1][self::LITERAL_RETURN]/EXPR/LITERAL_SWITCH]"/>
    </module>
    <module name="SuppressionXpathSingleFilter">
      <property name="id" value="silent"/>
      <property name="files" value="(cli|bench)[\\/]src[\\/]|[\\/]src[\\/]test[\\/]"/>
    </module>
  </module>
</module>
