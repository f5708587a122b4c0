/** Reading text files and spreadsheets, and loading a part when it is first needed. */
@NullMarked
package io.earshot.language.text;

import org.jspecify.annotations.NullMarked;
