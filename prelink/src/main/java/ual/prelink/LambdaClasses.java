package ual.prelink;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Makes the class that the JVM would make for each lambda. It joins its owner's nest, so that it may call private code. */
final class LambdaClasses {
    private static final Type OBJECT = Type.getType(Object.class);
    private static final String FACTORY = "make$";

    private final InvokeDynamicInsnNode site;
    private final ClassNode node = new ClassNode();
    private final Type self;
    private final Type[] captures;

    private LambdaClasses(String name, InvokeDynamicInsnNode site, ClassNode host) {
        this.site = site;
        self = Type.getObjectType(name);
        captures = Type.getArgumentTypes(site.desc);
        String[] interfaces = {Type.getReturnType(site.desc).getInternalName()};
        int access = Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC;
        node.visit(host.version, access, name, null, OBJECT.getInternalName(), interfaces);
        node.visitNestHost(host.name);
        host.visitNestMember(name);
    }

    /** Gives the new classes. */
    static List<ClassNode> writeOut(ClassNode owner, ClassNode host) {
        List<ClassNode> made = new ArrayList<>();
        for (MethodNode method : owner.methods) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction instanceof InvokeDynamicInsnNode site
                        && site.bsm.getName().equals("metafactory")
                        && ((Handle) site.bsmArgs[1]).getTag() != Opcodes.H_INVOKESPECIAL) {
                    LambdaClasses lambda = new LambdaClasses(owner.name + "$$Closure" + made.size(), site, host);
                    lambda.addFactory();
                    lambda.addBody();
                    made.add(lambda.node);
                    method.instructions.set(
                            site, new MethodInsnNode(Opcodes.INVOKESTATIC, lambda.node.name, FACTORY, site.desc));
                }
            }
        }
        return made;
    }

    private void addFactory() {
        Method constructor = new Method("<init>", Type.VOID_TYPE, captures);
        GeneratorAdapter code = new GeneratorAdapter(Opcodes.ACC_PRIVATE, constructor, null, null, node);
        code.loadThis();
        code.invokeConstructor(OBJECT, Method.getMethod("void <init>()"));
        for (int i = 0; i < captures.length; i++) {
            node.visitField(
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, "capture" + i, captures[i].getDescriptor(), null, null);
            code.loadThis();
            code.loadArg(i);
            code.putField(self, "capture" + i, captures[i]);
        }
        code.returnValue();
        code.endMethod();
        code = new GeneratorAdapter(Opcodes.ACC_STATIC, new Method(FACTORY, site.desc), null, null, node);
        code.newInstance(self);
        code.dup();
        code.loadArgs();
        code.invokeConstructor(self, constructor);
        code.returnValue();
        code.endMethod();
    }

    private void addBody() {
        Type erased = (Type) site.bsmArgs[0];
        Handle target = (Handle) site.bsmArgs[1];
        Type instantiated = (Type) site.bsmArgs[2];
        Type owner = Type.getObjectType(target.getOwner());
        boolean constructs = target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
        List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
        GeneratorAdapter code = new GeneratorAdapter(
                Opcodes.ACC_PUBLIC, new Method(site.name, erased.getDescriptor()), null, null, node);
        if (constructs) {
            code.newInstance(owner);
            code.dup();
        } else if (target.getTag() != Opcodes.H_INVOKESTATIC) {
            parameters.add(0, owner);
        }
        for (int i = 0; i < captures.length; i++) {
            code.loadThis();
            code.getField(self, "capture" + i, captures[i]);
        }
        for (int i = 0; i < erased.getArgumentTypes().length; i++) {
            code.loadArg(i);
            convert(code, erased.getArgumentTypes()[i], instantiated.getArgumentTypes()[i]);
            convert(code, instantiated.getArgumentTypes()[i], parameters.get(captures.length + i));
        }
        int call =
                switch (target.getTag()) {
                    case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
                    case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
                    case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
                    default -> Opcodes.INVOKESPECIAL;
                };
        code.visitMethodInsn(call, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
        if (erased.getReturnType().getSort() != Type.VOID) {
            convert(code, constructs ? owner : Type.getReturnType(target.getDesc()), erased.getReturnType());
        }
        code.returnValue();
        code.endMethod();
    }

    private static void convert(GeneratorAdapter code, Type from, Type to) {
        boolean isFromPrimitive = from.getSort() < Type.ARRAY;
        if (from.equals(to)) {
            return;
        }
        if (to.getSort() >= Type.ARRAY) {
            if (isFromPrimitive) {
                code.valueOf(from);
            } else {
                code.checkCast(to);
            }
        } else if (isFromPrimitive) {
            code.cast(from, to);
        } else if (from.equals(Type.getType(Character.class))) {
            code.unbox(Type.CHAR_TYPE);
            code.cast(Type.CHAR_TYPE, to);
        } else {
            code.unbox(to);
        }
    }
}
