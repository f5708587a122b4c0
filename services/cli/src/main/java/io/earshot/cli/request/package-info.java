/** What the commands that ask a server have in common. */
@NullMarked
package io.earshot.cli.request;

import org.jspecify.annotations.NullMarked;
