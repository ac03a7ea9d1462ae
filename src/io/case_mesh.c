/* A cross-section from a mesh file: [mesh] file, [[region]], [[sheet]] and [[wall]]. */
#include "io/case_builder.h"

Status case_build_mesh(Builder *builder)
{
    return REFUSE_KEY(builder, "mesh.file", "this version does not read mesh files");
}
