/** Word templates: stretches of speech that are matched frame by frame. */
@NullMarked
package io.earshot.detectors.templates;

import org.jspecify.annotations.NullMarked;
