target_sources(ecspline PRIVATE
  certificate.cpp
  hints.cpp
  reading.cpp)

# The checker is one Python file, and needs nothing that is built here.
if(ECSPLINE_CLI)
  configure_file(ecspline_verify.py ${PROJECT_BINARY_DIR}/bin/ecspline-verify COPYONLY)
endif()
