<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-stipple">
    <comment>Stipple project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="stipple"/>
    <glob pattern="*.stipple"/>
  </mime-type>
</mime-info>
